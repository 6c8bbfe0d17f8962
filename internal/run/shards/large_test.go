package shards

import (
	"bytes"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/format/bam"
)

func TestARecordMayOutgrowTheBuffer(t *testing.T) {
	large := bam.AppendTextTag(record("y", 0), [2]byte{'M', 'M'}, bytes.Repeat([]byte("1,23,"), bufferBytes))
	want := slices.Concat(record("x", 0), bam.EndRecord(large, 0, &bam.Fields{}), record("z", 0))
	chunks, err := readAll(t, want)
	var got []byte
	for _, chunk := range chunks {
		got = append(got, chunk.Records...)
	}
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %d bytes, want %d: %v", len(got), len(want), err)
	}
}
