package mapq

// Fitted is the model in use, as `go run ./benchmarks fit` prints it.
// docs/benchmarks.md says what it was fitted on.
var Fitted = Models{
	LongSingle: {
		Weights: Features{
			Base: 2.89, Confidence: 0.27, Margin: 13.41, Deficit: -3.86, Proof: 12.00, Broken: 0.16,
			Noise: -0.20, Variants: 3.63, Gapped: -0.98, Repeated: -4.25, Excess: -0.16, Copies: -0.81,
			Unlocated: -0.24, Alike: 1.21, RunnerUp: 2.16, Length: -1.77, Slack: -3.43, Flat: -1.62,
		},
		EditDoubt: 0.080, CopiesDoubt: -0.003, CopiesShare: 1.207, DroppedShare: 0.000,
	},
	LongPaired: {
		Weights: Features{
			Base: 2.15, Confidence: 0.01, Margin: 9.02, Deficit: -0.16, Proof: 12.00, Broken: 1.09,
			Noise: 0.02, Variants: -0.57, Gapped: 0.77, Repeated: 1.76, Excess: 0.31, Copies: -0.99,
			Unlocated: -0.16, Alike: 0.56, RunnerUp: 3.43, Length: -1.92, Slack: -2.67, Flat: -0.34,
		},
		Nearby: 13.64, RepeatNearby: -3.33, Tandem: 16.87,
		EditDoubt: 0.008, CopiesDoubt: 0.118, CopiesShare: 0.148, DroppedShare: 0.080,
	},
	ShortSingle: {
		Weights: Features{
			Base: 3.09, Confidence: -0.26, Margin: 16.35, Deficit: -5.57, Proof: 7.29, Broken: 0.69,
			Noise: 1.45, Variants: -4.93, Gapped: -4.65, Repeated: -0.26, Excess: -0.47, Copies: -1.26,
			Unlocated: -0.56, Alike: 1.09, RunnerUp: 2.00, Length: 1.73, Slack: -0.42, Flat: 7.50,
		},
		EditDoubt: 0.266, CopiesDoubt: -0.025, CopiesShare: 0.170, DroppedShare: 0.670,
	},
	ShortPaired: {
		Weights: Features{
			Base: 10.92, Confidence: -0.18, Margin: 10.58, Deficit: -4.00, Proof: 10.29, Broken: 0.09,
			Noise: 0.44, Variants: -1.47, Gapped: -1.56, Repeated: -2.93, Excess: 0.35, Copies: -0.23,
			Unlocated: -1.09, Alike: -0.87, RunnerUp: 1.35, Length: 1.22, Slack: 0.76, Flat: -1.18,
		},
		Nearby: 11.94, RepeatNearby: 1.67, Tandem: 25.04,
		EditDoubt: -0.087, CopiesDoubt: 0.086, CopiesShare: 0.002, DroppedShare: 0.000,
	},
}
