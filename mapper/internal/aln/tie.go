package aln

// tieCost is the difference in cost below which two choices are a tie.
const tieCost = 1e-6

// TieBreaker picks the cheapest of the choices that it is offered. The hash of the
// query and of the choice decides a tie, whatever the order of the offers.
type TieBreaker struct {
	Query     *Query
	cost      float64
	key, salt uint64
	entered   bool
}

// Offer reports whether a choice is the best so far.
func (t *TieBreaker) Offer(cost float64, key uint64) bool {
	if t.entered && cost > t.cost-tieCost {
		if cost > t.cost+tieCost {
			return false
		}
		if t.salt == 0 {
			t.salt = t.Query.Hash() | 1
		}
		if Shuffle(key, t.salt) >= Shuffle(t.key, t.salt) {
			return false
		}
	}
	t.cost, t.key, t.entered = cost, key, true
	return true
}

// Shuffle maps keys to an order that looks random, and differs with the salt.
func Shuffle(key, salt uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x := (key ^ salt) * golden
	return (x ^ x>>32) * golden
}
