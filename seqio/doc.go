// Package seqio reads and writes the file formats of sequencing.
//
// [OpenReads] reads FASTQ, FASTA and BAM, and [OpenFASTA] a reference.
// Both see through compression, and refuse malformed input with an error that
// names the file and the place.
//
// An [Encoder] appends a [Record] to a byte slice as SAM or BAM, to follow a
// [Header]. Many goroutines can so encode at once, each with its own Encoder.
package seqio
