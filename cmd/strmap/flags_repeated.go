package main

import (
	"cmp"
	"slices"

	"github.com/spf13/pflag"
)

// sameFlag gives the flag for which one of bwa's is another name.
var sameFlag = map[string]string{"bwa-f": "output", "bwa-c": "max-places"}

// warnOfRepeated names each value that a later one has replaced. That is no error,
// since it is how scripts override their own defaults, with bwa too.
func (a *app) warnOfRepeated(flags *pflag.FlagSet) {
	given := map[string][]string{}
	again := pflag.NewFlagSet("", pflag.ContinueOnError)
	again.AddFlagSet(flags)
	_ = again.ParseAll(a.args[1:], func(flag *pflag.Flag, value string) error { // it has parsed once
		name := cmp.Or(sameFlag[flag.Name], flag.Name)
		given[name] = append(given[name], value)
		return nil
	})
	flags.VisitAll(func(flag *pflag.Flag) {
		values := given[flag.Name]
		if _, keepsAll := flag.Value.(pflag.SliceValue); keepsAll || len(values) == 0 || isIgnored(flag) {
			return
		}
		last := values[len(values)-1]
		if lost := slices.DeleteFunc(values, func(value string) bool { return value == last }); len(lost) > 0 {
			a.warnf("--%s takes one value, so %q counts, and not %q", flag.Name, last, lost)
		}
	})
}

// isIgnored reports whether a flag is there only for bwa's sake, and changes nothing.
func isIgnored(flag *pflag.Flag) bool { return flag.Hidden && flag.Name != "bwa-x" }
