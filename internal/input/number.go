package input

import "github.com/gossf/gossf/inap"

// Number is [inap.ParseWritten].
func Number(s string) (inap.Number, error) { return inap.ParseWritten(s) }
