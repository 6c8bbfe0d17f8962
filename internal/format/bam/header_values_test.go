package bam

import "testing"

func TestMendHeaderValue(t *testing.T) {
	const refused = ""
	for key, values := range map[string]map[string]string{
		"@RG DT": {
			"2026-12-24": "2026-12-24", "2026-12": "2026-12", "2026": "2026", "20261224": "2026-12-24", "2026/1/2": "2026-01-02",
			"24.12.2026": "2026-12-24", "12/24/2026": "2026-12-24", "3/3/2026": "2026-03-03", "24-DEC-2026": "2026-12-24",
			"December 2, 2026":                 "2026-12-02",
			"2026-12-24T10:30:00-0400":         "2026-12-24T10:30:00-0400",
			"2026-12-24T10:30:00.120000+01:00": "2026-12-24T10:30:00.120000+01:00",
			"2026-12-24 09:30:00+01":           "2026-12-24T09:30:00+01:00",
			"12/24/2026 1:05 PM":               "2026-12-24T13:05:00",
			"24.12.2026 9:30 UTC":              "2026-12-24T09:30:00Z",
			"1/2/2026":                         refused, "24.12.26": refused, "46380": refused, "2026-02-30": refused,
			"2026-12-24T25:00": refused, "unknown": refused, "a\nb": refused,
		},
		"@RG PI": {"350": "350", "350.0": "350", "350 bp": "350", "300-500": refused, "1.000": refused, "350.5": refused, "9999999999": refused},
		"@HD GO": {"Query": "query", "queryname": refused},
		"@HD VN": {"1.4": "1.4", "v1": "1.6"},
		"@RG DS": {"300-500": "300-500"},
	} {
		for value, want := range values {
			if got, err := MendHeaderValue(key[:3], key[4:], value); (err != nil) != (want == refused) || err == nil && got != want {
				t.Errorf("%s:%s gives %q and %v, want %q", key, value, got, err, want)
			}
		}
	}
}
