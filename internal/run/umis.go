package run

// This file gives every record its UMI as the RX tag, where duplicates are told apart by it.

import (
	"bytes"
	"fmt"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/finish/umi"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/seqio"
)

// withUMIs returns placers whose records have their UMIs, if those are wanted.
func (j *job) withUMIs(placers []readPlacer) []readPlacer {
	if o := j.Output.Finishing.Duplicates; o.UMI {
		for i, placer := range placers {
			placers[i] = &umiPlacer{readPlacer: placer, source: o.BarcodeTag}
		}
	}
	return placers
}

// umiPlacer adds RX to copies of another placer's records.
type umiPlacer struct {
	readPlacer
	source  umi.Source
	records []seqio.Record
	tags    []seqio.Tag
	text    []byte
}

func (p *umiPlacer) Place(at position, reads []seqio.Read, emit func([]seqio.Record) error) error {
	return p.readPlacer.Place(at, reads, func(records []seqio.Record) error {
		if err := p.tag(records); err != nil {
			return fmt.Errorf("%s: %w", at.source.name(), err)
		}
		return emit(p.records)
	})
}

// tag takes the records of whole templates. A second mate without the tag has the first's UMI.
func (p *umiPlacer) tag(records []seqio.Record) (err error) {
	p.records, p.tags, p.text = append(p.records[:0], records...), p.tags[:0], p.text[:0]
	latest := seqio.Tag{Key: umi.Tag}
	for i := range p.records {
		r := &p.records[i]
		if value := commentTag(r.Read.Comment, p.source.Key()); r.Read.Mate != seqio.Second || value != nil {
			start := len(p.text)
			if p.text, err = p.source.Append(p.text, r.Read.Name, value); err != nil {
				return describeUMIFault(r.Read.Name, err)
			}
			latest.Text = p.text[start:]
		}
		start := len(p.tags)
		p.tags = append(append(p.tags, r.Tags...), latest)
		r.Tags = p.tags[start:]
	}
	return nil
}

// commentTag returns the value of a tag of type Z among the words of a comment, or nil.
func commentTag(comment []byte, key [2]byte) []byte {
	prefix := [...]byte{key[0], key[1], ':', 'Z', ':'}
	for rest := comment; ; {
		at := bytes.Index(rest, prefix[:])
		if at < 0 {
			return nil
		}
		startsWord := at == 0 || rest[at-1] == '\t' || rest[at-1] == ' '
		if rest = rest[at+len(prefix):]; startsWord {
			value, _, _ := bytes.Cut(rest, []byte{'\t'})
			value, _, _ = bytes.Cut(value, []byte{' '})
			return value
		}
	}
}

// appendWithUMIs appends the records of whole templates from a shard, each with its RX.
func appendWithUMIs(dst, records []byte, source umi.Source) (_ []byte, err error) {
	var latest []byte
	for record := range bam.Records(records) {
		value, starts := record.Text(source.Key()), record.Flags()&(sam.Read2|sam.Secondary|sam.Supplementary) == 0
		if value == nil && starts {
			value = record.Text(umi.Tag) // map has put it there, and without -C has dropped the tag itself
		}
		if value != nil || starts {
			if latest, err = source.Append(latest[:0], record.Name(), value); err != nil {
				return dst, describeUMIFault(record.Name(), err)
			}
		}
		if bytes.Equal(record.Text(umi.Tag), latest) {
			dst = append(dst, record...)
		} else {
			dst = record.AppendWithText(dst, umi.Tag, latest)
		}
	}
	return dst, nil
}

func describeUMIFault(name []byte, cause error) error {
	return fmt.Errorf("read %s %w", infile.Quote(name), cause)
}
