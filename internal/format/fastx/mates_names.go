package fastx

// AreMates reports whether Options.Interleaved would pair neighbours with these names.
func AreMates(first, second []byte) bool { return sharedName(first, second, true) > 0 }
