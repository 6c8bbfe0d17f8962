package main

import (
	"strings"
	"testing"
	"time"

	"github.com/strmap/strmap/internal/system/serial"
)

func TestSerialStagesOfARunAreCounted(t *testing.T) {
	out, err := benchmarks("serial", "-t", "16", "../testdata/lambda.fa", "../testdata/reads_1.fq.gz", "../testdata/reads_2.fq.gz")
	for _, stage := range []serial.Stage{serial.Reading, serial.Cutting, serial.Placing, serial.Writing, serial.Leading} {
		if err != nil || !strings.Contains(out, string(stage)) {
			t.Fatalf("%q is missing: %v\n%s", stage, err, out)
		}
	}
}

func TestSerialTableAddsLanesButNotMates(t *testing.T) {
	times := map[serial.Stage][]time.Duration{serial.Reading: {3e9, 1e9, 2e9, 1e9}, serial.Placing: {1e9, 2e9, 7e9}}
	got := strings.Join(strings.Fields(serialTable(times, 100*time.Second, 2)), " ")
	for _, want := range []string{"reading text | 5.000 | 5.00% | 20 |", "sort in | 10.000 | 10.00% | 10 |"} {
		if !strings.Contains(got, want) {
			t.Errorf("%s lacks %q", got, want)
		}
	}
}
