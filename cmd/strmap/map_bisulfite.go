package main

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
)

func (f *mapFlags) registerBisulfite(flags *pflag.FlagSet) {
	flags.BoolVar(&f.options.Bisulfite, "meth", false, "map bisulfite or EM-seq reads, with the index from index --meth")
	flags.Var((*protocolFlag)(&f.options.Protocol), "protocol", "with --meth, the library's `KIND`: directional, pbat or non-directional (default: learned)")
}

func (f *mapFlags) checkBisulfite() error {
	switch {
	case f.options.Protocol != 0 && !f.options.Bisulfite:
		return report.Usagef("--protocol is for bisulfite reads; add --meth")
	case f.options.Bisulfite && f.output.Descriptions:
		return report.Usagef("-V and --meth both write the tag XR; leave out -V")
	}
	return nil
}

type protocolFlag mapper.Protocol

func (p *protocolFlag) Set(value string) error {
	for protocol := mapper.Directional; protocol <= mapper.NonDirectional; protocol++ {
		if strings.EqualFold(strings.ReplaceAll(value, "_", "-"), protocol.String()) {
			*p = protocolFlag(protocol)
			return nil
		}
	}
	return errors.New("it must be directional, pbat or non-directional")
}

func (p *protocolFlag) String() string {
	if *p == 0 {
		return ""
	}
	return mapper.Protocol(*p).String()
}

func (p *protocolFlag) Type() string { return "KIND" }
