// Command sam shows the library at work: it writes the SAM of "strmap map".
//
//	go run ./examples/sam -t 2 ref.fa.smi reads_1.fq.gz reads_2.fq.gz >out.sam
package main

import (
	"context"
	"flag"
	"io"
	"log"
	"os"
	"strings"

	"github.com/strmap/strmap"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

func main() {
	log.SetFlags(0)
	threads := flag.Int("t", 0, "threads (default: all)")
	if flag.Parse(); flag.NArg() < 2 {
		log.Fatal("usage: sam [-t THREADS] INDEX.smi READS [MATES]")
	}
	if err := writeSAM(os.Stdout, flag.Arg(0), flag.Args()[1:], *threads); err != nil {
		log.Fatal(err)
	}
}

func writeSAM(out io.Writer, index string, paths []string, threads int) error {
	reads, err := seqio.OpenReads(seqio.ReadOptions{}, paths...)
	if err != nil {
		return err
	}
	defer func() { _ = reads.Close() }()
	g, err := genome.OpenThreads(index, threads)
	if err != nil {
		return err
	}
	var contigs []seqio.Contig
	for _, contig := range g.Contigs() {
		contigs = append(contigs, seqio.Contig{Name: contig.Name, Len: contig.Len})
	}
	header, err := seqio.NewHeader(contigs)
	if err != nil {
		return err
	}

	const writeBytes = 256 << 10 // few system calls, and still in the cache
	text := header.AppendSAM(nil)
	// The tags of a BAM read, such as its base modifications, are its comment.
	encoder := seqio.Encoder{Header: header, Comments: strings.HasSuffix(paths[0], ".bam")}
	flush := func() (err error) {
		_, err = out.Write(text)
		text = text[:0]
		return err
	}
	err = strmap.Map(context.Background(), g, reads, mapper.DefaultOptions(), threads, func(records []seqio.Record) error {
		for i := range records {
			text = encoder.AppendSAM(text, &records[i])
		}
		if len(text) < writeBytes {
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}
