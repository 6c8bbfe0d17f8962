package run

import (
	"context"

	"github.com/strmap/strmap/internal/run/inserts"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// InsertOptions says where insert models come from, and where they go. With neither
// a file nor a model in the mapper's options, each source learns its own.
type InsertOptions struct {
	LoadPath  string
	SavePath  string
	LearnOnly bool // only learn and save, and write no records
}

// givenModels returns the models that the user has given, if any.
func (o *MapOptions) givenModels(inputs int) ([]mapper.InsertModel, error) {
	switch {
	case o.Inserts.SavePath != "" && inputs > 1:
		return nil, report.Usagef("--save-inserts saves one library, but each of the %d lanes has its own; learn from one of them", inputs)
	case o.Inserts.LoadPath != "":
		return inserts.Load(o.Inserts.LoadPath)
	case o.Mapper.Inserts != mapper.InsertModel{}:
		return []mapper.InsertModel{o.Mapper.Inserts}, nil
	}
	return nil, nil
}

// prepareSources sees to it that each source has, when its turn comes, its protocol and
// its library: the given models, or else one learned from its start.
func (j *job) prepareSources(o *mapper.Options, given []mapper.InsertModel, mappers []*mapper.Mapper) error {
	learn := func(source *readSource, mappers []*mapper.Mapper, reporter report.Reporter) (err error) {
		if source.bisulfite = o.Bisulfite; o.Bisulfite {
			if err := j.learnProtocol(source, o.Protocol, mappers, reporter); err != nil {
				return err
			}
		}
		if given != nil {
			source.library = inserts.Given(given)
			return nil
		}
		if source.library, err = inserts.Learn(source.reads, mappers); err != nil {
			return err
		}
		source.library.ReportStart(reporter, j.messagePrefix(source))
		if o.NoPairing { // no pair is proper, so there is nothing to watch for
			source.library = inserts.Given(source.library.Models())
		}
		return nil
	}
	if len(j.sources) > 1 {
		spare, err := mapper.New(j.genome, *o) // the others will be busy with the source before
		if err != nil {
			return err
		}
		for _, source := range j.sources[1:] {
			source.prepare = func(reporter report.Reporter) error { return learn(source, []*mapper.Mapper{spare}, reporter) }
		}
	}
	return learn(j.sources[0], mappers, j.Reporter) // now, so that a fault in its start comes before any output
}

// messagePrefix tells the messages about one source from those about others.
func (j *job) messagePrefix(source *readSource) string {
	if len(j.sources) == 1 {
		return ""
	}
	return source.group.ID + ": "
}

// finishInserts tells what came to light while mapping, and saves the library if asked to.
func (j *job) finishInserts(o *MapOptions) error {
	for _, source := range j.sources {
		if source.library.ReportLater(j.Reporter, j.messagePrefix(source)); !o.Mapper.NoPairing && !o.Inserts.LearnOnly {
			source.library.WarnOfMissed(j.Reporter, j.messagePrefix(source))
		}
	}
	if o.Inserts.SavePath == "" {
		return nil
	}
	library := j.sources[0].library
	if library.Guessed() {
		j.Reporter.Warn(o.Inserts.SavePath + ": too few pairs map to learn from, so this model is a guess and may not suit the input; -I sets it")
	}
	return library.Save(j.files.File(o.Inserts.SavePath))
}

// learnOnly goes through the only source for its library's sake, and saves that.
func (j *job) learnOnly(ctx context.Context, o *MapOptions, mappers []*mapper.Mapper) error {
	if source := j.sources[0]; source.library.Learns() && source.reads.MayPair() {
		placers := make([]readPlacer, len(mappers))
		for i, m := range mappers {
			placers[i] = insertScanner{m}
		}
		if _, err := flow(ctx, j.sources, placers, nil, j.Reporter); err != nil {
			return err
		}
	}
	if err := j.finishInserts(o); err != nil {
		return err
	}
	return j.files.Commit()
}

// insertScanner is a placer that makes no records.
type insertScanner struct{ mapper *mapper.Mapper }

func (s insertScanner) Place(at position, reads []seqio.Read, _ func([]seqio.Record) error) error {
	return at.source.library.Scan(s.mapper, at.inSource, reads)
}
