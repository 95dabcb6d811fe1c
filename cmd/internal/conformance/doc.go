// Package conformance has only tests: they play the files in scenarios/.
package conformance
