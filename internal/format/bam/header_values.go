package bam

// Picard and GATK parse some values of the header as they open a file, and
// stop at one that is not as SAM defines it.

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// MendHeaderValue returns the value of a field as SAM spells it, in a line of a kind such as
// @RG. The error says what is wrong with one whose meaning is not sure, and reads on from the value.
func MendHeaderValue(kind, key, value string) (string, error) {
	switch kind + " " + key {
	case "@RG DT":
		return mendDate(strings.TrimSpace(value))
	case "@RG PI":
		return mendInsertSize(strings.TrimSpace(value))
	case "@HD GO":
		if value = strings.ToLower(value); value != "none" && value != "query" && value != "reference" {
			return "", errors.New("is not none, query or reference")
		}
	case "@HD VN":
		if !version.MatchString(value) {
			return "1.6", nil // which is what strmap writes
		}
	}
	return value, nil
}

var version = regexp.MustCompile(`^1\.[03-6]$`)

// wholeNumber takes 350.0 and "350 bp". It leaves 1.000, which may be a thousand.
var wholeNumber = regexp.MustCompile(`^\+?(\d+)(?:[.,]00?)?(?i: ?(?:bp|nt))?$`)

func mendInsertSize(value string) (string, error) {
	if parts := wholeNumber.FindStringSubmatch(value); parts != nil {
		if size, err := strconv.Atoi(parts[1]); err == nil && size <= math.MaxInt32 {
			return strconv.Itoa(size), nil
		}
	}
	return "", errors.New("is not one whole number; give the median insert size, such as 400")
}

var (
	yearAndMonth = regexp.MustCompile(`^(19|20)\d\d(-(0[1-9]|1[0-2]))?$`)
	dateAndTime  = regexp.MustCompile(`^(.*?)(?:[T ]+(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?) ?([AP]M)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$`)

	// dateLayouts have a space for any punctuation. Day and month may be either way round.
	dateLayouts = []string{
		"2006 1 2", "20060102", "2 1 2006", "1 2 2006", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2006 Jan 2", "2Jan2006",
	}

	errNoDate = errors.New("is not a date; write it as YYYY-MM-DD")
)

func mendDate(value string) (string, error) {
	if yearAndMonth.MatchString(value) {
		return value, nil
	}
	parts := dateAndTime.FindStringSubmatch(value)
	if parts == nil {
		return "", errNoDate
	}
	day, err := mendDay(parts[1])
	if err != nil || parts[2] == "" {
		return day, err
	}
	clock, err := mendClock(parts[2], parts[3])
	return day + "T" + clock + mendZone(parts[4]), err
}

func mendDay(text string) (day string, err error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for _, layout := range dateLayouts {
		date, err := time.Parse(layout, strings.Join(words, " "))
		if err != nil {
			continue
		}
		if day != "" && day != date.Format(time.DateOnly) {
			return "", errors.New("may be " + day + " or " + date.Format(time.DateOnly) + "; write the one that is meant")
		}
		day = date.Format(time.DateOnly)
	}
	if day == "" {
		return "", errNoDate
	}
	return day, nil
}

// mendClock gives a time of day on the clock of 24 hours. half is AM, PM or empty.
func mendClock(text, half string) (string, error) {
	text, fraction, hasFraction := strings.Cut(text, ".")
	for _, layout := range []string{"15:04:05", "15:04", "3:04:05PM", "3:04PM"} {
		if clock, err := time.Parse(layout, text+half); err == nil && hasFraction {
			return clock.Format(time.TimeOnly) + "." + fraction, nil
		} else if err == nil {
			return clock.Format(time.TimeOnly), nil
		}
	}
	return "", errNoDate
}

func mendZone(zone string) string {
	switch {
	case zone == "UTC":
		return "Z"
	case len(zone) == len("+01"):
		return zone + ":00"
	}
	return zone
}
