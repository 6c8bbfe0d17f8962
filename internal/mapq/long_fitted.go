package mapq

// FittedLong is the model in use, as `go run ./benchmarks fit --long` prints it.
// docs/benchmarks.md says what it was fitted on.
var FittedLong = LongModel{
	Seen:   [...]float64{23.88, 0.52, -3.49, -3.26},
	Unseen: [...]float64{7.73, 5.15, 3.29, 15.28, 1.48, 4.13, -4.07, -20.25, -10.22, 10.03, 14.54},
}
