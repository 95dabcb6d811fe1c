// Package ssfprom exports a node's counters as Prometheus metrics. It is apart
// from package ssf so that only hosts which want Prometheus link it.
package ssfprom

import (
	"strconv"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/sctp"
)

// NewCollector returns a collector that reads node.Stats at each scrape. To
// register several nodes, tell them apart with [prometheus.WrapRegistererWith].
func NewCollector(node *ssf.Node) prometheus.Collector { return collector{node} }

type collector struct{ node *ssf.Node }

// metric is a family of samples.
type metric struct {
	desc *prometheus.Desc
	kind prometheus.ValueType
}

var descs []*prometheus.Desc

func describe(name, help string, labels ...string) *prometheus.Desc {
	desc := prometheus.NewDesc("gossf_"+name, help, labels, nil)
	descs = append(descs, desc)
	return desc
}

func counter(name, help string, labels ...string) metric {
	return metric{describe(name+"_total", help, labels...), prometheus.CounterValue}
}

func gauge(name, help string, labels ...string) metric {
	return metric{describe(name, help, labels...), prometheus.GaugeValue}
}

var (
	calls           = counter("calls", "Calls begun, with or without a service.")
	dialogues       = counter("dialogues", "Dialogues opened.")
	openDialogues   = gauge("open_dialogues", "Dialogues open now.")
	outcomes        = counter("outcomes", "Requests for a service, by the fault that ended them.", "fault")
	failures        = counter("failures", "Requests for a service that failed, by their reason.", "scf", "fault", "reason")
	refusals        = counter("refusals", "Operations that the node refused, by operation and field.", "scf", "reason")
	lostServices    = counter("lost_services", "Dialogues aborted or given up after their call was routed.")
	unreported      = counter("unreported", "Reports that went back to the host, and charging requests closed without one.")
	waiting         = gauge("waiting_dialogues", "Dialogues with a report that waits for a way to its SCF.")
	expiries        = counter("timer_expiries", "Timers that ran out.", "timer")
	badInput        = counter("bad_input", "What was refused, by the layer that refused it.", "layer")
	strays          = counter("stray_messages", "Messages for no dialogue, such as late replies.")
	returned        = counter("returned_messages", "Our messages that the network returned.")
	sendFailures    = counter("send_failures", "Messages that the link did not take.")
	panics          = counter("handler_panics", "Panics of the host's handlers and tracers.")
	audited         = counter("audited", "Dialogues and calls that the audit cleared away.")
	associationUp   = gauge("association_active", "Whether an M3UA association is active.", "association", "peer")
	queued          = gauge("association_queued_bytes", "What waits to be sent on an M3UA association.", "association", "peer")
	pathUp          = gauge("path_active", "Whether a path of an SCTP association is active.", "association", "address")
	pathChanges     = counter("path_changes", "SCTP paths that have failed, come back or been removed.")
	blocked         = gauge("association_blocked", "1 while the operator has an M3UA association blocked.", "association", "peer")
	unsent          = counter("unsent_packets", "Packets that were queued and did not leave as first meant, by their fate.", "fate")
	connections     = counter("associations", "M3UA associations set up.")
	available       = gauge("server_available", "Whether an SCF server is reachable.", "scf", "server")
	congestion      = gauge("server_congestion_level", "Congestion toward an SCF server, from 0 to 3.", "scf", "server")
	shed            = gauge("server_shed_ratio", "Share of new dialogues that congestion sheds.", "scf", "server")
	avoided         = gauge("server_avoided", "1 while an SCF server that has seemed dead gets only trial calls.", "scf", "server")
	unanswered      = gauge("server_waiting_requests", "New dialogues that an SCF server has yet to answer.", "scf", "server")
	overloaded      = gauge("server_overloaded", "1 while calls are refused for want of an SCF server's capacity.", "scf", "server")
	capacity        = gauge("server_capacity", "New dialogues a second that an overloaded SCF server answers.", "scf", "server")
	serviceOutcomes = counter("service_outcomes", "Requests for a service by its key, and the fault that ended them.", "scf", "key", "fault")
	serviceLatency  = describe("service_latency_seconds", "Time from a request for instructions to its answer, by service key.", "scf", "key")
	latency         = describe("scf_latency_seconds", "Time from a request for instructions to its answer.", "scf")
)

func (collector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range descs {
		out <- desc
	}
}

func (c collector) Collect(out chan<- prometheus.Metric) {
	s := c.node.Stats()
	sample := func(m metric, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(m.desc, m.kind, value, labels...)
	}
	count := func(m metric, value uint64, labels ...string) { sample(m, float64(value), labels...) }

	count(calls, s.Calls)
	count(dialogues, s.Dialogues)
	sample(openDialogues, float64(s.OpenDialogues))
	for fault, n := range s.Outcomes {
		count(outcomes, n, fault.String())
	}
	for timer, n := range s.TimerExpiries {
		count(expiries, n, timer)
	}
	count(badInput, s.M3UA.Malformed+s.M3UA.Oversized+s.M3UA.Unexpected, "m3ua")
	count(badInput, s.SCCP.Malformed+s.SCCP.Undeliverable+s.SCCP.ReassemblyFailures, "sccp")
	count(badInput, s.BadMessages, "tcap")
	count(badInput, s.BadComponents, "inap")
	count(badInput, s.RefusedOperations, "call")
	count(badInput, s.RefusedHooks, "hook")
	count(strays, s.StrayMessages)
	count(returned, s.SCCP.Returned)
	count(sendFailures, s.SCCP.SendFailures)
	count(panics, s.Panics)
	count(audited, s.Audited)
	count(lostServices, s.LostServices)
	count(unreported, s.Unreported)
	sample(waiting, float64(s.WaitingDialogues))

	count(connections, s.M3UA.Connections)
	count(pathChanges, s.M3UA.PathChanges)
	count(unsent, s.M3UA.Withdrawn, "withdrawn")
	count(unsent, s.M3UA.ChangedOver, "changed-over")
	count(unsent, s.M3UA.Retrieved, "retrieved")
	for _, p := range s.M3UA.Paths {
		sample(pathUp, oneIf(p.State == sctp.PathActive), strconv.Itoa(p.Association), p.Address.String())
	}
	for i, a := range s.M3UA.Associations {
		sample(blocked, oneIf(a.Blocked), strconv.Itoa(i), a.Peer)
		sample(associationUp, oneIf(a.State == m3ua.ASPActive), strconv.Itoa(i), a.Peer)
		sample(queued, float64(a.Queued), strconv.Itoa(i), a.Peer)
	}
	for _, scf := range s.SCFs {
		out <- histogram(latency, scf.Latency, scf.Name)
		for _, service := range scf.Services {
			key := "other"
			if service.Key.Present {
				key = strconv.Itoa(int(service.Key.Value))
			}
			out <- histogram(serviceLatency, service.Latency, scf.Name, key)
			for fault, n := range service.Outcomes {
				count(serviceOutcomes, n, scf.Name, key, fault.String())
			}
		}
		for _, f := range scf.Failures {
			count(failures, f.Count, scf.Name, f.Fault.String(), f.Reason)
		}
		for reason, n := range scf.Refusals {
			count(refusals, n, scf.Name, reason)
		}
		for _, server := range scf.Servers {
			address := server.Address.String()
			sample(available, oneIf(server.Available), scf.Name, address)
			sample(congestion, float64(server.Congestion), scf.Name, address)
			sample(shed, server.Shed, scf.Name, address)
			sample(unanswered, float64(server.Waiting), scf.Name, address)
			sample(overloaded, oneIf(server.Overloaded), scf.Name, address)
			sample(capacity, server.Capacity, scf.Name, address)
			sample(avoided, oneIf(server.Avoided), scf.Name, address)
		}
	}
}

func histogram(desc *prometheus.Desc, h ssf.Histogram, labels ...string) prometheus.Metric {
	buckets := map[float64]uint64{}
	for bound, n := range h.AtMost {
		buckets[bound.Seconds()] = n
	}
	return prometheus.MustNewConstHistogram(desc, h.Count, h.Sum.Seconds(), buckets, labels...)
}

func oneIf(set bool) float64 {
	if set {
		return 1
	}
	return 0
}
