package report

// Held is a Reporter that keeps warnings and notes back, for work done ahead of its turn.
type Held struct {
	Reporter
	messages []func()
}

// Warn waits for Release.
func (h *Held) Warn(message string) {
	h.messages = append(h.messages, func() { h.Reporter.Warn(message) })
}

// Note waits for Release.
func (h *Held) Note(message string) {
	h.messages = append(h.messages, func() { h.Reporter.Note(message) })
}

// Release passes the messages on, in their order.
func (h *Held) Release() {
	for _, tell := range h.messages {
		tell()
	}
	h.messages = nil
}
