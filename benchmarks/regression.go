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

// regression is a logistic regression whose log odds need not be linear in the
// parameters. It is solved from a first guess by Levenberg and Marquardt's damped steps.
type regression[M mapq.Model | mapq.LongModel] struct {
	guess      M
	parameters func(*M) []*float64
	// odds returns those against read i's alignment. errors has how many each read
	// counts as, which is 0 if its alignment was right.
	odds   func(m *M, i int) float64
	errors []float64
}

// solve returns the model under which the errors are likeliest.
func (r *regression[M]) solve() M {
	model := r.guess
	best, damping := r.surprise(&model), 1e-3
	for range fitRounds {
		curvature, slope := r.derivatives(model)
		for ; damping < 1e6; damping *= 10 {
			next := model
			for i, step := range solveDamped(curvature, slope, damping) {
				*r.parameters(&next)[i] += step
			}
			if now := r.surprise(&next); now < best {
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

// strayed returns how far each parameter is from its first guess.
func (r *regression[M]) strayed(m *M) (distances []float64) {
	for i, guess := range r.parameters(&r.guess) {
		distances = append(distances, *r.parameters(m)[i]-*guess)
	}
	return distances
}

func (r *regression[M]) logOdds(m *M, i int) float64 { return math.Log(r.odds(m, i) + leastOdds) }

// surprise returns the negative log likelihood of the errors.
func (r *regression[M]) surprise(m *M) (sum float64) {
	for _, distance := range r.strayed(m) {
		sum += restraint / 2 * distance * distance
	}
	for i, errors := range r.errors {
		if z := r.logOdds(m, i); errors == 0 {
			sum += math.Log1p(math.Exp(z))
		} else {
			sum += errors * math.Log1p(math.Exp(-z))
		}
	}
	return sum
}

// derivatives returns the expected curvature of the log likelihood, and its slope.
func (r *regression[M]) derivatives(model M) (curvature [][]float64, slope []float64) {
	const nudge = 1e-5
	n := len(r.parameters(&model))
	nudged, gradient := slices.Repeat([]M{model}, n), make([]float64, n)
	for i := range n {
		*r.parameters(&nudged[i])[i] += nudge
		curvature = append(curvature, make([]float64, n))
	}
	for i, distance := range r.strayed(&model) {
		curvature[i][i], slope = restraint, append(slope, -restraint*distance)
	}
	for k, errors := range r.errors {
		z := r.logOdds(&model, k)
		chance := 1 / (1 + math.Exp(-z))
		residual, weight := -chance, 1.0
		if errors > 0 {
			residual, weight = 1-chance, errors
		}
		for i := range n {
			gradient[i] = (r.logOdds(&nudged[i], k) - z) / nudge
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
