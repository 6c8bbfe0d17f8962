package accuracy

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/seqio"
)

const maxLine = 1 << 24

// Score tallies the primary records of SAM text, and copies the misplaced ones to misplaced.
func Score(r io.Reader, misplaced io.Writer) (*Tally, error) {
	t := new(Tally)
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	for number := 1; lines.Scan(); number++ {
		if line := lines.Text(); !strings.HasPrefix(line, "@") {
			if err := t.addLine(line, misplaced); err != nil {
				return nil, fmt.Errorf("line %d: %w", number, err)
			}
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if t.Reads == 0 {
		return nil, errors.New("no records")
	}
	return t, nil
}

func (t *Tally) addLine(line string, misplaced io.Writer) error {
	r, err := parse(line)
	if err != nil {
		return err
	}
	wrong, err := t.add(r)
	if wrong {
		_, err = fmt.Fprintln(misplaced, line)
	}
	return err
}

func parse(line string) (record, error) {
	const needed = 6
	fields := strings.SplitN(line, "\t", needed+1)
	if len(fields) <= needed {
		return record{}, errors.New("not a SAM record")
	}
	flags, flagsErr := strconv.ParseUint(fields[1], 10, 16)
	position, positionErr := strconv.Atoi(fields[3])
	mapQ, mapQErr := strconv.ParseUint(fields[4], 10, 8)
	cigar, cigarErr := sam.ParseCigar([]byte(fields[5]))
	r := record{name: fields[0], contig: fields[2], flags: seqio.Flags(flags), start: position - 1, mapQ: uint8(mapQ)}
	span, _ := cigar.Lengths()
	r.end = r.start + span
	if len(cigar) > 0 && cigar[0].Type() == sam.CigarSoftClipped {
		r.leftClip = cigar[0].Len()
	}
	return r, errors.Join(flagsErr, positionErr, mapQErr, cigarErr)
}
