package bwaindex

// The .pac file has no checksum. But the .bwt file starts with five numbers of 64 bits:
// a row, and how many bases of both strands are A, up to C, up to G and up to T. The
// strands are complements, so that comes to one fact: how many bases are C or G.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"os"
)

// blockBytes is a file system's block. A lost one reads as zeros, or 16,384 times A,
// which no genome has: bwa fills a run of N with random bases.
const blockBytes = 4096

// checkBases refuses a .pac file that seems to have changed since bwa wrote it.
func checkBases(pac *os.File, prefix string, bases int64) error {
	gc, lostBlock, err := scanBases(io.NewSectionReader(pac, 0, (bases+basesPerByte-1)/basesPerByte))
	if err != nil {
		return err
	}
	const advice = "is it damaged, or from another index? Get a fresh copy, or index the FASTA"
	switch want, known := gcOfBWT(prefix+BWT, bases); {
	case known && gc != want:
		return fmt.Errorf("%s: %d of its bases are C or G, but %s says %d; %s", pac.Name(), gc, prefix+BWT, want, advice)
	case !known && lostBlock >= 0:
		return fmt.Errorf("%s: the block from byte %d on is all zeros; %s", pac.Name(), lostBlock, advice)
	}
	return nil
}

// scanBases counts C and G, and finds the offset of the last block of zeros, or -1.
func scanBases(packed io.Reader) (gc, lostBlock int64, err error) {
	const lowBits = 0x5555555555555555
	buffer, zeros := make([]byte, 64*blockBytes), make([]byte, blockBytes)
	lostBlock = -1
	for offset := int64(0); ; offset += int64(len(buffer)) {
		n, err := io.ReadFull(packed, buffer)
		clear(buffer[n:])
		for i := 0; i < n; i += 8 {
			word := binary.LittleEndian.Uint64(buffer[i:])
			gc += int64(bits.OnesCount64((word ^ word>>1) & lowBits)) // C is 01, and G is 10
		}
		for i := 0; i+blockBytes <= n; i += blockBytes {
			if bytes.Equal(buffer[i:i+blockBytes], zeros) {
				lostBlock = offset + int64(i)
			}
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return gc, lostBlock, nil
		} else if err != nil {
			return 0, 0, err
		}
	}
}

// gcOfBWT returns how many bases of one strand are C or G, if there is a BWT of so many bases.
func gcOfBWT(path string, bases int64) (gc int64, known bool) {
	if !IsReal(path) {
		return 0, false
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, false
	}
	defer func() { _ = file.Close() }() // only read
	var head struct{ Row, A, UpToC, UpToG, UpToT int64 }
	err = binary.Read(file, binary.LittleEndian, &head)
	return head.UpToC - head.A, err == nil && head.UpToG+head.A == 2*bases && head.UpToT == 2*bases
}
