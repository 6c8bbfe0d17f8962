package mapq

// quality turns the summed odds of all rivals into a MAPQ. An alignment that is no
// likelier than the rest together gets 0.
func quality(rivals float64) uint8 {
	const ceiling = 1e-6 // the odds at Max
	switch {
	case rivals <= ceiling:
		return Max
	case rivals < 0.99:
		return uint8(Phred(rivals / (1 + rivals)))
	}
	return 0
}
