package run

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/outfile"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/toolkit/lz77"
	"github.com/strmap/strmap/internal/toolkit/verify"
	"github.com/strmap/strmap/remap"
)

// InspectOptions is what Inspect needs.
type InspectOptions struct {
	Reference string
	Path      string // of the output: empty for standard output, and BGZF if it ends in .gz
	FASTA     bool   // write the reference in place of the table
	Verify    bool   // first hold the FM-index against the bases
	LZ77      bool   // add the number of phrases to the table
	Memory    int64  // beside the reference and its index; 0 for what is free
}

// Inspect writes a table of a reference's contigs, or the reference itself.
func Inspect(ctx context.Context, opener reference.Opener, o InspectOptions) error {
	out, err := outfile.Create(ctx, o.Path, reference.FilesWithContent(o.Reference)...)
	if err != nil {
		return err
	}
	defer out.Discard()
	g, format, err := opener.Examine(ctx, o.Reference)
	if err != nil {
		return err
	}
	defer func() { _ = g.Close() }() // it was only read

	longest := slices.MaxFunc(g.Contigs(), func(a, b genome.Contig) int { return a.Len - b.Len }).Len
	if o.LZ77 {
		if err := checkMemory(o.Reference, "the LZ77 parse", int64(longest)+lz77.Memory(int64(longest)), o.Memory); err != nil {
			return err
		}
	}
	if o.Verify {
		if err := verifyIndex(ctx, opener, g, o.Reference); err != nil {
			return err
		}
	}
	var phrases []int
	if o.LZ77 {
		phrases = countPhrases(opener.Reporter, g, longest)
	}
	if err := writeText(out, o.Path, func(w *bufio.Writer) error {
		if o.FASTA {
			return writeFASTA(w, g)
		}
		return writeContigTable(w, g, format, phrases)
	}); err != nil {
		return err
	}
	return out.Commit()
}

func verifyIndex(ctx context.Context, opener reference.Opener, g *genome.Genome, ref string) error {
	if g.Index() == nil {
		return reference.NoIndex(ref)
	}
	stages := opener.Reporter.StartStages()
	stages.Begin("inverting the BWT")
	err := verify.Index(ctx, g.Index(), g.Packed(), opener.Threads)
	if stages.Stop(); err != nil {
		return reference.WrongIndex(ref, err)
	}
	opener.Reporter.Note("verified: the BWT spells the stored bases, and its counts, samples and k-mers are right")
	return nil
}

func countPhrases(reporter report.Reporter, g *genome.Genome, longest int) (phrases []int) {
	stages := reporter.StartStages()
	defer stages.Stop()
	stages.Begin("parsing")
	parser, letters := lz77.NewParser(longest), mmap.Huge[byte](longest)[:0]
	for _, contig := range g.Contigs() {
		end := contig.Start + int64(contig.Len)
		phrases = append(phrases, parser.Phrases(g.AppendLetters(letters, contig.Start, end)))
		stages.Advance(float64(end) / float64(g.Len()))
	}
	return phrases
}

// writeContigTable takes a format of 0 for no index, and nil for no phrases.
func writeContigTable(w *bufio.Writer, g *genome.Genome, format int, phrases []int) error {
	line := []byte("#format\tnone")
	if format > 0 {
		line = fmt.Appendf(nil, "#format\t%d", format)
	}
	if line = append(line, "\n#contig\tlength\tgc_percent\tunknown"...); phrases != nil {
		line = append(line, "\tlz77_phrases"...)
	}
	line = append(line, '\n')
	codes := make([]byte, 0, textBytes)
	for number, contig := range g.Contigs() {
		gc, unknown := 0, 0
		for from, end := contig.Start, contig.Start+int64(contig.Len); from < end; from += textBytes {
			codes = g.AppendCodes(codes[:0], from, min(from+textBytes, end))
			gc += bytes.Count(codes, []byte{1}) + bytes.Count(codes, []byte{2})
			unknown += bytes.Count(codes, []byte{remap.Ambiguous})
		}
		percent := "NA"
		if unknown < contig.Len {
			percent = fmt.Sprintf("%.2f", 100*float64(gc)/float64(contig.Len-unknown))
		}
		if line = fmt.Appendf(line, "%s\t%d\t%s\t%d", contig.Name, contig.Len, percent, unknown); phrases != nil {
			line = fmt.Appendf(line, "\t%d", phrases[number])
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
		line = line[:0]
	}
	return nil
}

func writeFASTA(w *bufio.Writer, g *genome.Genome) error {
	const lineLen = 60 // as samtools writes
	var lines []byte
	for _, contig := range g.Contigs() {
		if lines = append(append(lines, '>'), contig.Name...); contig.Description != "" {
			lines = append(append(lines, ' '), contig.Description...)
		}
		lines = append(lines, '\n')
		for from, end := contig.Start, contig.Start+int64(contig.Len); from < end; from += lineLen {
			lines = append(g.AppendLetters(lines, from, min(from+lineLen, end)), '\n')
			if _, err := w.Write(lines); err != nil {
				return err
			}
			lines = lines[:0]
		}
	}
	return nil
}
