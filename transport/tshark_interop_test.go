//go:build interop

package transport_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
)

func TestInteropTsharkReadsTheCapture(t *testing.T) {
	path := filepath.Join(t.TempDir(), "call.pcap")
	require.NoError(t, os.WriteFile(path, captured(t), 0o600))
	read := func(fields []string, preferences ...string) (rows []string) {
		for _, packet := range tshark.Read(t, path, fields, preferences...) {
			var row []string
			for _, field := range fields {
				row = append(row, packet[field])
			}
			rows = append(rows, strings.Join(row, "|"))
		}
		return rows
	}
	const layers = "raw:ip:sctp:m3ua:sccp:tcap:inap|"
	require.Equal(t, []string{
		layers + "1700000000.000000000|127.0.0.1|1|5|241|00000001||55|",
		layers + "1700000000.001500000|127.0.0.2|2|5|241||00000001|31|",
		layers + "1700000001.000000000|127.0.0.1|1|5|241|00000001||55|",
		layers + "1700000001.001500000|127.0.0.2|2|5|241||00000001|31|",
	}, read([]string{
		"frame.protocols", "frame.time_epoch", "ip.src", "m3ua.protocol_data_opc", "m3ua.protocol_data_sls",
		"sccp.called.ssn", "tcap.otid", "tcap.dtid", "inap.code.local", "_ws.expert",
	}))
	require.Equal(t, slices.Repeat([]string{"1|1"}, 4),
		read([]string{"ip.checksum.status", "sctp.checksum.status"}, "ip.check_checksum:TRUE", "sctp.checksum:CRC-32C"))
}

func TestInteropTsharkSplitsPointCodesAsWeDo(t *testing.T) {
	shown := func(format mtp3.PointCodeFormat, text string, preferences ...string) string {
		pc, err := format.Parse(text)
		require.NoError(t, err)
		message := m3ua.AppendData(nil, mtp3.Packet{OPC: pc, Service: 15, Data: []byte{0}})
		return tshark.Dissect(t, "m3ua", [][]byte{message}, []string{"_ws.col.Source"}, append(preferences, "mtp3.addr_format:Dashed")...)[0]["_ws.col.Source"]
	}
	require.Equal(t, "4-129-6", shown(mtp3.ITU, "4-129-6", "mtp3.itu_pc_structure:3-8-3"))
	require.Equal(t, "66-9-17", shown(mtp3.Japan, "17-9-66", "mtp3.standard:Japan", "mtp3.japan_pc_structure:7-4-5"))
}

func TestInteropTsharkReadsACaptureWithWidePointCodes(t *testing.T) {
	fields := []string{
		"_ws.col.Source", "_ws.col.Destination", "sccp.called.network", "sccp.called.cluster", "sccp.called.member",
		"sccp.calling.member", "sccp.called.ssn", "inap.code.local", "_ws.expert",
	}
	for format, standard := range map[mtp3.PointCodeFormat]string{mtp3.China: "Chinese ITU", mtp3.ANSI: "ANSI"} {
		path := filepath.Join(t.TempDir(), "call.pcap")
		require.NoError(t, os.WriteFile(path, wideCall(t, format), 0o600))
		var rows []string
		for _, packet := range tshark.Read(t, path, fields, "mtp3.standard:"+standard) {
			var row []string
			for _, field := range fields {
				row = append(row, packet[field])
			}
			rows = append(rows, strings.Join(row, "|"))
		}
		require.GreaterOrEqual(t, len(rows), 2, standard)
		require.Equal(t, []string{
			"229-18-1|229-18-3|229|18|3|1|241|0|",  // InitialDP
			"229-18-3|229-18-1|229|18|1|3|241|20|", // Connect
		}, rows[:2], standard)
	}
}
