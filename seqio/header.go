package seqio

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/strmap/strmap/internal/format/bam"
)

// defaultHD says that records come in input order, those of one name together.
const defaultHD = "@HD\tVN:1.6\tSO:unsorted\tGO:query"

// circularField marks the @SQ line of a circular contig.
const circularField = "\tTP:circular"

// Contig is a reference sequence as a header lists it.
type Contig struct {
	Name        string
	Description string // written as the XR tag, if the Encoder is asked to
	Len         int
	Alt         bool // an alternative locus, marked AH:*
	Circular    bool // marked TP:circular
}

// Header is the header of a SAM or BAM file.
type Header struct {
	contigs []Contig
	hd      string
	sq      []string // the caller's @SQ lines, if any
	listed  []Contig // the contigs in the order of the @SQ lines
	ids     []int32  // each contig's index in listed; nil if that is its own
	rest    []string
}

// NewHeader returns a header for the contigs that records refer to by index.
//
// Each of lines is one further header line, without its newline, and must be
// valid SAM. An @HD line replaces the default one. @SQ lines replace all of the
// default ones, so they must list every contig, with its true length.
func NewHeader(contigs []Contig, lines ...string) (*Header, error) {
	h := &Header{contigs: contigs}
	seen := map[string]bool{}
	for _, line := range lines {
		if err := h.add(line, seen); err != nil {
			return nil, fmt.Errorf("header line %.80q: %w", line, err)
		}
	}
	if h.hd == "" {
		h.hd = defaultHD
	}
	if len(h.sq) == 0 {
		h.listed = contigs
		return h, nil
	}
	if err := h.matchContigs(); err != nil {
		return nil, err
	}
	return h, nil
}

// add checks and files one line. seen holds the identities of earlier lines.
func (h *Header) add(line string, seen map[string]bool) error {
	if !utf8.ValidString(line) || strings.ContainsFunc(line, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }) {
		return errors.New("holds a line break, a control character or bytes that are not UTF-8")
	}
	if strings.HasPrefix(line, "@CO\t") {
		h.rest = append(h.rest, line)
		return nil
	}
	kind, fields, err := parseHeaderLine(line)
	if err != nil {
		return err
	}
	identity := kind
	if kind != "@HD" {
		identity += " " + fields[requiredField[kind]]
	}
	if seen[identity] {
		return fmt.Errorf("%s is given twice", identity)
	}
	seen[identity] = true

	switch kind {
	case "@HD":
		h.hd = line
		if order := fields["SO"]; order != "" && order != "unsorted" && order != "unknown" && order != "queryname" {
			return errors.New("records come in input order, so SO must be unsorted, unknown or queryname")
		}
	case "@SQ":
		length, err := strconv.ParseUint(fields["LN"], 10, 31)
		if err != nil || length == 0 {
			return errors.New("LN must be a length from 1 to 2147483647")
		}
		h.sq = append(h.sq, line)
		h.listed = append(h.listed, Contig{Name: fields["SN"], Len: int(length)})
	default:
		h.rest = append(h.rest, line)
	}
	return nil
}

// requiredField gives, for each kind of line with fields, one that it must have.
var requiredField = map[string]string{"@HD": "VN", "@SQ": "SN", "@RG": "ID", "@PG": "ID"}

func parseHeaderLine(line string) (kind string, fields map[string]string, err error) {
	kind, rest, _ := strings.Cut(line, "\t")
	required, known := requiredField[kind]
	if !known {
		return "", nil, errors.New("must start with @HD, @SQ, @RG, @PG or @CO and then a tab")
	}
	fields = map[string]string{}
	for field := range strings.SplitSeq(rest, "\t") {
		key, value, _ := strings.Cut(field, ":")
		if len(key) != 2 || !bam.IsTagKey(key[0], key[1]) || value == "" {
			return "", nil, fmt.Errorf("%q is not a field such as %s:value", field, required)
		}
		if fields[key] != "" {
			return "", nil, fmt.Errorf("has two %s fields", key)
		}
		fields[key] = value
	}
	if fields[required] == "" {
		return "", nil, fmt.Errorf("has no %s field", required)
	}
	return kind, fields, nil
}

// matchContigs finds each contig among the caller's @SQ lines.
func (h *Header) matchContigs() error {
	index := make(map[string]int32, len(h.listed))
	for i, contig := range h.listed {
		index[contig.Name] = int32(i)
	}
	h.ids = make([]int32, len(h.contigs))
	for i, contig := range h.contigs {
		id, ok := index[contig.Name]
		if !ok {
			return fmt.Errorf("the @SQ lines given leave out the reference's contig %s; give all of them or none", contig.Name)
		}
		if length := h.listed[id].Len; length != contig.Len {
			return fmt.Errorf("the @SQ line of %s has LN:%d, but the reference has %d bases; is it from another assembly?",
				contig.Name, length, contig.Len)
		}
		if topology := bam.HeaderField(h.sq[id], "TP"); contig.Circular && topology == "" {
			h.sq[id] += circularField
		} else if contig.Circular && topology != "circular" {
			return fmt.Errorf("the @SQ line of %s has TP:%s, but the contig is circular; leave that field out", contig.Name, topology)
		}
		h.ids[i] = id
	}
	return nil
}

// AppendSAM appends the header as the start of a SAM file.
func (h *Header) AppendSAM(dst []byte) []byte {
	dst = append(append(dst, h.hd...), '\n')
	if len(h.sq) == 0 {
		for _, contig := range h.contigs {
			dst = append(append(dst, "@SQ\tSN:"...), contig.Name...)
			dst = appendInt(append(dst, "\tLN:"...), contig.Len)
			if contig.Alt {
				dst = append(dst, "\tAH:*"...)
			}
			if contig.Circular {
				dst = append(dst, circularField...)
			}
			dst = append(dst, '\n')
		}
	}
	for _, line := range slices.Concat(h.sq, h.rest) {
		dst = append(append(dst, line...), '\n')
	}
	return dst
}
