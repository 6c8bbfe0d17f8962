package run

import (
	"context"
	"strings"
	"time"

	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// MapOptions is what Map needs beside the Config.
type MapOptions struct {
	Mapper    mapper.Options
	IgnoreAlt bool     // do not read the reference's list of ALT contigs
	Circular  []string // names contigs that are, beside those whose FASTA headers say so
	Inserts   InsertOptions
	Started   time.Time // the report's time is counted from here
}

// MapSummary tells how a run of Map went.
type MapSummary struct {
	stats.Run
	Stages []mapper.Stage // over all threads
}

// Map writes the best place of each read. With LearnOnly, the summary is empty.
func Map(ctx context.Context, c Config, o MapOptions) (MapSummary, error) {
	given, err := o.givenModels(len(c.Inputs))
	if err != nil {
		return MapSummary{}, err
	}
	j, err := openJob(ctx, c, []string{o.Inserts.LoadPath}, o.outputs())
	if err != nil {
		return MapSummary{}, err
	}
	defer j.close()
	opener := c.opener()
	opener.Kind = reference.Kind(o.Mapper.Bisulfite)
	if err := j.openReference(ctx, opener.Open); err != nil {
		return MapSummary{}, err
	}
	if !o.IgnoreAlt {
		if j.alt, err = opener.LoadAlt(c.Reference, j.genome); err != nil {
			return MapSummary{}, err
		}
		o.Mapper.Alt = j.alt
	}
	if j.circular, err = reference.Circular(j.genome.Contigs(), o.Circular); err != nil {
		return MapSummary{}, err
	}
	o.Mapper.Circular = j.circular
	mappers, err := j.startMappers(o.Mapper, given)
	if err != nil {
		return MapSummary{}, err
	}
	if o.Inserts.LearnOnly {
		return MapSummary{}, j.learnOnly(ctx, &o, mappers)
	}

	summary, err := j.mapAll(ctx, mappers)
	if err != nil {
		return MapSummary{}, err
	}
	if err := j.finishInserts(&o); err != nil {
		return MapSummary{}, err
	}
	summary.Protocol = strings.Join(j.protocols(), ", ")
	if err := j.finishWatching(ctx, &summary.Run, o.Started); err != nil {
		return MapSummary{}, err
	}
	return summary, j.files.Commit()
}

// outputs returns the files that Map writes beside those of records.
func (o *MapOptions) outputs() (paths []string) {
	if o.Inserts.SavePath != "" {
		paths = append(paths, o.Inserts.SavePath)
	}
	return paths
}

// startMappers returns a mapper for each thread, and learns what they need to know
// of the reads. It serves both Map and MapReads.
func (j *job) startMappers(o mapper.Options, given []mapper.InsertModel) (mappers []*mapper.Mapper, err error) {
	mappers = make([]*mapper.Mapper, j.Threads)
	for i := range mappers {
		if mappers[i], err = mapper.New(j.genome, o); err != nil {
			return nil, err
		}
	}
	return mappers, j.prepareSources(&o, given, mappers)
}

func mapPlacers(mappers []*mapper.Mapper) []readPlacer {
	placers := make([]readPlacer, len(mappers))
	for i, m := range mappers {
		placers[i] = mapPlacer{m}
	}
	return placers
}

func (j *job) mapAll(ctx context.Context, mappers []*mapper.Mapper) (summary MapSummary, err error) {
	if summary.Tally, err = j.run(ctx, j.withUMIs(mapPlacers(mappers)), &kindSink{job: j}); err != nil {
		return summary, err
	}
	for _, m := range mappers {
		summary.Stages = addStages(summary.Stages, m.Stages())
	}
	return summary, nil
}

// mapPlacer finds the best place of each read, on one thread.
type mapPlacer struct{ mapper *mapper.Mapper }

func (p mapPlacer) Place(at position, reads []seqio.Read, emit func([]seqio.Record) error) error {
	if at.source.bisulfite {
		if err := refuseLong(at.source, reads); err != nil {
			return err
		}
		p.mapper.ExpectProtocol(at.source.usual)
	}
	return at.source.library.Map(p.mapper, at.inSource, reads, emit)
}

func addStages(totals, stages []mapper.Stage) []mapper.Stage {
	for i, stage := range stages {
		if i == len(totals) {
			totals = append(totals, mapper.Stage{Name: stage.Name})
		}
		totals[i].Reads += stage.Reads
		totals[i].Time += stage.Time
	}
	return totals
}
