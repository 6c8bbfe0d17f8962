package finish

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"
	"sync/atomic"

	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/scratch"
)

const (
	// The sorter needs room for many items at once, so a record goes to a file of its
	// own if it is over largeBytes, or over one part in largeShare of the memory.
	largeBytes = memory.MB
	largeShare = 32

	// A stub is sorted in its stead: the record's offset, size and checksum. It is
	// shorter than any record.
	stubSizeAt = 8
	stubSumAt  = 12
	stubLen    = 16
)

// largeRecords keeps the records that are too large to sort. Any goroutine may use it.
type largeRecords struct {
	file    *scratch.File
	least   int
	written atomic.Int64
}

func newLargeRecords(o Options) (*largeRecords, error) {
	file, err := scratch.Create(o.Dir)
	return &largeRecords{file: file, least: int(min(largeBytes, o.Memory/largeShare))}, err
}

// setAside replaces the record at dst[start:] with a stub, if it is large.
func (l *largeRecords) setAside(dst []byte, start int) ([]byte, error) {
	record := dst[start:]
	if len(record) < l.least {
		return dst, nil
	}
	at, sum := l.written.Add(int64(len(record)))-int64(len(record)), crc32.ChecksumIEEE(record)
	err := scratch.Write(l.file, record, at)
	le := binary.LittleEndian
	return le.AppendUint32(le.AppendUint32(le.AppendUint64(dst[:start], uint64(at)), uint32(len(record))), sum), err
}

// appendRecord appends the record that follows an item's key, or that its stub stands for.
func (l *largeRecords) appendRecord(dst, item []byte) ([]byte, error) {
	stub, le := item[keyLen:], binary.LittleEndian
	if len(stub) != stubLen {
		return append(dst, stub...), nil
	}
	start, size := len(dst), int(le.Uint32(stub[stubSizeAt:]))
	dst = slices.Grow(dst, size)[:start+size]
	err := scratch.Read(l.file, dst[start:], int64(le.Uint64(stub)))
	if err == nil && crc32.ChecksumIEEE(dst[start:]) != le.Uint32(stub[stubSumAt:]) {
		err = l.file.Fault(errors.New("it has changed since it was written"))
	}
	return dst, err
}

// recordSize returns the size of an item's record, wherever that is.
func recordSize(items *extsort.Items, i int) int {
	if size := items.Size(i) - keyLen; size != stubLen {
		return size
	}
	return int(binary.LittleEndian.Uint32(items.At(i)[keyLen+stubSizeAt:]))
}
