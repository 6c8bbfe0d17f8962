package effort

import (
	"testing"

	"github.com/strmap/strmap/mapper/internal/alntest"
)

func TestReadIsSettledOnlyWellBelowTheBoundAndNotOnAlt(t *testing.T) {
	text := alntest.DNA(alntest.Seeded(1), 4000)
	params := alntest.Params(t, text[:2000], text[2000:])
	params.Ref.Alt = []bool{false, true}
	for _, c := range []struct {
		start   int64
		edits   int
		settled bool
	}{{100, 2, true}, {100, 4, false}, {2100, 0, false}} {
		batch, _ := (&Loader{Params: params}).Load(alntest.Single(text[c.start:][:100]))
		r := batch[0]
		alntest.Add(&r.Found, c.start, c.edits)
		if r.Seeds.Complete = 4; r.Unsettled() == c.settled {
			t.Errorf("with four seeds, %+v is wrong", c)
		}
	}
}
