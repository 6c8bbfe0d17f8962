package lanesheet

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	// ownerColumn says whom a sample is from. Its name may be unique only for that one.
	ownerColumn = regexp.MustCompile(`^(family|patient|subject|individual|participant|person|donor|case|animal)(id|name|no|number)?$`)

	// traitColumn has one value for all lanes of a sample.
	traitColumn = regexp.MustCompile(`^(sex|gender|species|organism|status|tissue|condition|project|sampleproject)$`)

	wordBreak = regexp.MustCompile(`[\s_-]+`)
)

// rows are those of one sample, in the sheet's order.
type rows []*row

func (s rows) name() string { return s[0].cells[sampleColumn] }

// samples sorts the rows into samples, in the order of their first rows. Where two
// patients have a sample of one name, each is called PATIENT_SAMPLE.
func (t *table) samples() ([]rows, error) {
	written := t.bySample()
	taken := map[string]*row{}
	for _, sample := range written {
		taken[sample.name()] = sample[0]
	}
	for _, sample := range written {
		name := sample.name()
		owners, err := t.owners(sample)
		if err != nil {
			return nil, err
		}
		named := map[string]bool{}
		for i, owner := range owners {
			r, longer := sample[i], strings.Join(append(owner, name), "_")
			if key := strings.Join(owner, "\t"); !named[key] {
				if other := taken[longer]; other != nil {
					return nil, fmt.Errorf("line %d: several patients have a sample %q, but %q is taken by line %d; give each sample a name of its own",
						r.line, name, longer, other.line)
				}
				named[key], taken[longer] = true, r
			}
			r.cells[sampleColumn] = longer
		}
	}
	return t.bySample(), nil
}

func (t *table) bySample() (samples []rows) {
	index := map[string]int{}
	for _, r := range t.rows {
		i, ok := index[r.cells[sampleColumn]]
		if !ok {
			i, samples = len(samples), append(samples, nil)
			index[r.cells[sampleColumn]] = i
		}
		samples[i] = append(samples[i], r)
	}
	return samples
}

// owners returns each row's cells in the columns that tell its owner from the other
// rows', or nil if all have the same.
func (t *table) owners(sample rows) (owners [][]string, err error) {
	for _, name := range sample.columnsLike(ownerColumn) {
		// An empty cell often stands for the one above, so it is safe only if there is no choice.
		empty := slices.IndexFunc(sample, func(r *row) bool { return r.under(name) == "" })
		if empty >= 0 && len(sample) > 1 && t.rows.differ(name) != nil {
			return nil, fmt.Errorf("line %d: has no %s, so it is not clear whose sample %q is; fill in the cell", sample[empty].line, name, sample.name())
		}
		if sample.differ(name) == nil {
			continue
		}
		if owners == nil {
			owners = make([][]string, len(sample))
		}
		for i, r := range sample {
			owner := norm.NFC.String(t.decode(r.line, r.under(name)))
			if strings.ContainsFunc(owner, unicode.IsControl) {
				return nil, fmt.Errorf("line %d: %w", r.line, controlError(name, owner))
			}
			owners[i] = append(owners[i], owner)
		}
	}
	return owners, nil
}

// columnsLike returns the plain names of the rows' columns that match.
func (s rows) columnsLike(pattern *regexp.Regexp) (names []string) {
	for _, r := range s {
		for _, name := range r.header.plain {
			if pattern.MatchString(name) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// differ returns two rows that have different values in a column, or nil.
func (s rows) differ(name string) (two rows) {
	for _, r := range s {
		switch value := norm.NFC.String(r.under(name)); {
		case value == "":
		case two == nil:
			two = rows{r}
		case value != norm.NFC.String(two[0].under(name)):
			return append(two, r)
		}
	}
	return nil
}

// warnOfMixed warns of rows that have one sample's name, but seem to be of two.
func (t *table) warnOfMixed(sample rows) {
	for _, name := range sample.columnsLike(traitColumn) {
		if two := sample.differ(name); two != nil {
			t.warnf("lines %d and %d differ in %s (%q and %q), but are mapped as one sample, %q; if they are two, name them apart",
				two[0].line, two[1].line, name, two[0].under(name), two[1].under(name), sample.name())
		}
	}
}

// choose returns the sample with a name, or the only one if that is empty.
func choose(all []rows, name string) (rows, error) {
	name = norm.NFC.String(name)
	i := slices.IndexFunc(all, func(s rows) bool { return s.name() == name })
	switch {
	case name == "" && len(all) == 1:
		return all[0], nil
	case name == "":
		return nil, fmt.Errorf("lists %d samples (%s); choose one with --sample", len(all), quoteSome(all))
	case i < 0:
		renamed := slices.DeleteFunc(slices.Clone(all), func(s rows) bool { return s[0].writtenSample != name })
		if len(renamed) > 0 {
			return nil, fmt.Errorf("several patients have a sample %q; choose one of %s", name, quoteSome(renamed))
		}
		return nil, fmt.Errorf("has no sample %q, only %s", name, quoteSome(all))
	}
	return all[i], nil
}

// warnOfLikeNames warns of a sample whose name may be a slip for that of a chosen one.
func (t *table) warnOfLikeNames(all, chosen []rows) {
	first := map[string]*row{}
	for _, sample := range slices.Backward(chosen) {
		first[likeName(sample[0].writtenSample)] = sample[0]
	}
	for _, sample := range all {
		r := sample[0]
		if other := first[likeName(r.writtenSample)]; other != nil && other.writtenSample != r.writtenSample {
			t.warnf("line %d: %q is taken for another sample than %q of line %d", r.line, r.writtenSample, other.writtenSample, other.line)
		}
	}
}

// likeName is the same for names that differ only in case, in the width of their letters,
// in a last full stop, or in how their words are joined.
func likeName(name string) string {
	name = strings.TrimSuffix(strings.ToLower(norm.NFKC.String(name)), ".")
	return wordBreak.ReplaceAllString(name, " ")
}

func quoteSome(samples []rows) string {
	const most = 8
	var quoted []string
	for _, sample := range samples[:min(len(samples), most)] {
		quoted = append(quoted, strconv.Quote(sample.name()))
	}
	if len(samples) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}
