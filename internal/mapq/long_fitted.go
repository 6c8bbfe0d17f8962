package mapq

// FittedLong is the model in use, as `go run ./benchmarks fit --long` prints it.
// docs/benchmarks.md says what it was fitted on.
var FittedLong = LongModel{
	Seen:   [...]float64{23.90, 0.50, -3.48, -3.34},
	Unseen: [...]float64{7.16, 5.57, 3.12, 16.62, 1.29, 4.20, -3.75, -19.24, -10.13, 10.47, 14.05},
}
