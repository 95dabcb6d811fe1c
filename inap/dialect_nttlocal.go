package inap

// NTTLocal is the profile "ntt-local": Part III of NTT's interconnection
// specification, for local carriers. It is [TTC] with an application context of
// its own. A call resumes only with one of the combinations of armed events that
// Part IV lists. One arc of the context and two codes are placeholders: see
// [Settings].
var NTTLocal = newProfile(nttLocalDialect)

var nttLocalDialect = dialect{
	name:       "ntt-local",
	context:    "0.3.4401.1007.1.1.3.0.2",
	procedures: nttInterconnectProcedures,
	operations: ttcOperations,
}
