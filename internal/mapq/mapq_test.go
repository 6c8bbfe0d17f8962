package mapq

import "testing"

func TestQuality(t *testing.T) {
	model := Model{Weights: Features{Base: 10, Margin: 10}, Nearby: 10, Tandem: 20, EditDoubt: 0.1, DroppedShare: 0.5}
	models := Models{LongSingle: model, LongPaired: model}
	sure, doubtful := Search{Sure: true}, Search{Features: Features{Base: 1, Margin: 1}} // odds of 1 in 100
	for name, test := range map[string]struct {
		evidence Evidence
		want     uint8
	}{
		"no rival":           {Evidence{Own: sure}, Max},
		"a tie":              {Evidence{Own: sure, Seen: 1}, 0},
		"a seen rival":       {Evidence{Own: sure, Seen: 1e-3}, 30},
		"a rough alignment":  {Evidence{Own: sure, Seen: 1e-4, Edits: 5}, 20},
		"dropped rivals":     {Evidence{Own: sure, Seen: 1e-3, Dropped: 18}, 20},
		"an unseen rival":    {Evidence{Own: doubtful}, 20},
		"a chance match":     {Evidence{Own: Search{Features: doubtful.Features, Chance: 0.1}}, 10},
		"a sure mate":        {Evidence{Own: doubtful, Kind: LongPaired, Mate: sure, Insert: 1}, 40},
		"sought near it":     {Evidence{Own: doubtful, Kind: LongPaired, Mate: sure, Insert: 1, Near: true}, Max},
		"a doubtful mate":    {Evidence{Own: doubtful, Kind: LongPaired, Mate: doubtful, Insert: 1, Near: true}, 50},
		"an odd insert size": {Evidence{Own: doubtful, Kind: LongPaired, Mate: doubtful, Insert: 0.01, Near: true}, 30},
	} {
		if got := models.Quality(&test.evidence); got != test.want {
			t.Errorf("%s: MAPQ is %d, want %d", name, got, test.want)
		}
	}
}
