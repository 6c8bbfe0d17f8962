package reference

import (
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/run/report"
)

const lambda = "../../../testdata/lambda.fa"

func TestLongFASTAIsNotIndexedInMemory(t *testing.T) {
	defer func(old int64) { maxUnindexedBases = old }(maxUnindexedBases)
	maxUnindexedBases = 48_501
	_, err := Opener{Threads: 1, Reporter: report.Silent{}}.Open(t.Context(), lambda)
	if err == nil || !strings.HasSuffix(err.Error(), "run: strmap index "+lambda) {
		t.Errorf("got error %v", err)
	}
}
