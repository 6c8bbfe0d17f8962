// Package reporttest stands in for the user in tests of a run.
package reporttest

import "github.com/strmap/strmap/internal/run/report"

// Silent is a report.Reporter that ignores everything.
type Silent = report.Silent
