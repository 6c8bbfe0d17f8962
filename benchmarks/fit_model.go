package main

import (
	"math"
	"slices"

	"github.com/strmap/strmap/internal/mapq"
)

const (
	// leastOdds keeps a read that no feature could have warned of from steering the fit.
	leastOdds = 1e-7
	fitRounds = 40
	// restraint pulls each parameter towards its first guess, so that one about
	// which the reads say little stays sensible. A change of 10 must explain five
	// units of log likelihood.
	restraint = 0.1
)

// caution returns how many errors a wrong read counts as, since real reads are
// less tidy than simulated ones. A pair gets least: it rests less on any one base
// quality, and callers lose variants in duplications if its MAPQ is too low.
func caution(kind mapq.Kind) float64 {
	if kind == mapq.LongPaired {
		return 1.5
	}
	return 2
}

// firstGuess is where every fit starts.
var firstGuess = mapq.Model{
	Weights: mapq.Features{mapq.Base: 10, mapq.Margin: 12, mapq.Proof: 12},
	Nearby:  10, Tandem: 25, EditDoubt: 0.01, CopiesDoubt: 0.05, CopiesShare: 0.3, DroppedShare: 0.3,
}

// strayed returns how far each parameter is from its first guess.
func strayed(m *mapq.Model) (distances []float64) {
	for i, guess := range parameters(&firstGuess) {
		distances = append(distances, *parameters(m)[i]-*guess)
	}
	return distances
}

// outcome is the evidence about one mapped read, and whether its alignment was right.
type outcome struct {
	evidence mapq.Evidence
	right    bool
}

func parameters(m *mapq.Model) []*float64 {
	all := []*float64{&m.Nearby, &m.RepeatNearby, &m.Tandem, &m.EditDoubt, &m.CopiesDoubt, &m.CopiesShare, &m.DroppedShare}
	for i := range m.Weights {
		all = append(all, &m.Weights[i])
	}
	return all
}

// fitModel returns the model under which the outcomes are likeliest. It is a
// logistic regression whose log odds are not linear in the parameters, solved
// from a first guess by Levenberg and Marquardt's damped steps.
func fitModel(outcomes []outcome) mapq.Model {
	model := firstGuess
	outcomes = slices.DeleteFunc(slices.Clone(outcomes), func(o outcome) bool {
		return o.evidence.Own.Sure && o.evidence.Seen < leastOdds || o.evidence.Seen >= 1 // no parameter changes their MAPQ
	})
	best, damping := surprise(&model, outcomes), 1e-3
	for range fitRounds {
		curvature, slope := derivatives(model, outcomes)
		for ; damping < 1e6; damping *= 10 {
			next := model
			for i, step := range solveDamped(curvature, slope, damping) {
				*parameters(&next)[i] += step
			}
			if now := surprise(&next, outcomes); now < best {
				if best-now < 1 {
					return next
				}
				model, best, damping = next, now, damping/10
				break
			}
		}
	}
	return model
}

func logOdds(m *mapq.Model, o *outcome) float64 { return math.Log(m.Rivals(&o.evidence) + leastOdds) }

// surprise returns the negative log likelihood of the outcomes.
func surprise(m *mapq.Model, outcomes []outcome) (sum float64) {
	for _, distance := range strayed(m) {
		sum += restraint / 2 * distance * distance
	}
	for i := range outcomes {
		if z := logOdds(m, &outcomes[i]); outcomes[i].right {
			sum += math.Log1p(math.Exp(z))
		} else {
			sum += caution(outcomes[i].evidence.Kind) * math.Log1p(math.Exp(-z))
		}
	}
	return sum
}

// derivatives returns the expected curvature of the log likelihood, and its slope.
func derivatives(model mapq.Model, outcomes []outcome) (curvature [][]float64, slope []float64) {
	const nudge = 1e-5
	n := len(parameters(&model))
	nudged, gradient := slices.Repeat([]mapq.Model{model}, n), make([]float64, n)
	for i := range n {
		*parameters(&nudged[i])[i] += nudge
		curvature = append(curvature, make([]float64, n))
	}
	for i, distance := range strayed(&model) {
		curvature[i][i], slope = restraint, append(slope, -restraint*distance)
	}
	for k := range outcomes {
		o := &outcomes[k]
		z := logOdds(&model, o)
		chance := 1 / (1 + math.Exp(-z))
		residual, weight := -chance, 1.0
		if !o.right {
			residual, weight = 1-chance, caution(o.evidence.Kind)
		}
		for i := range n {
			gradient[i] = (logOdds(&nudged[i], o) - z) / nudge
			slope[i] += weight * residual * gradient[i]
		}
		for i, row := range curvature {
			for j := range row {
				row[j] += weight * chance * (1 - chance) * gradient[i] * gradient[j]
			}
		}
	}
	return curvature, slope
}

// solveDamped solves a symmetric, positive system after raising its diagonal.
func solveDamped(matrix [][]float64, right []float64, damping float64) []float64 {
	rows := make([][]float64, len(matrix))
	for i := range rows {
		rows[i] = append(slices.Clone(matrix[i]), right[i])
		rows[i][i] += damping * (rows[i][i] + 1)
	}
	for i, pivot := range rows {
		for j, row := range rows {
			if factor := row[i] / pivot[i]; j != i {
				for k := range row {
					row[k] -= factor * pivot[k]
				}
			}
		}
	}
	solution := make([]float64, len(rows))
	for i, row := range rows {
		solution[i] = row[len(rows)] / row[i]
	}
	return solution
}
