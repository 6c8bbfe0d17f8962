package tuning

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/seqio"
)

// ObserveLong, if set, is shown the evidence for each long read's primary record.
var ObserveLong func(*seqio.Read, mapq.LongEvidence)
