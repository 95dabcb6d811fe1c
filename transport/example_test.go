package transport_test

import (
	"fmt"
	"log"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// user is an [mtp3.User] made of two functions.
type user struct {
	receive func(mtp3.Packet)
	notify  func(mtp3.Event)
}

func (u user) Receive(p mtp3.Packet) { u.receive(p) }

func (u user) Notify(e mtp3.Event) {
	if u.notify != nil {
		u.notify(e)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A host passes its link to ssf.New, which starts it. Here each end has a user
// of its own instead.
func ExampleDial() {
	scf, err := transport.Listen("tcp://127.0.0.1:0")
	check(err)
	check(scf.Start(user{receive: func(p mtp3.Packet) {
		check(scf.Send(mtp3.Packet{OPC: p.DPC, DPC: p.OPC, Service: p.Service, Data: []byte("pong")}))
	}}))

	link, err := transport.Dial(scf.URL() + "?rc=1")
	check(err)
	answer := make(chan string)
	check(link.Start(user{
		notify: func(e mtp3.Event) {
			if e.Kind == mtp3.Resume {
				check(link.Send(mtp3.Packet{OPC: 1, DPC: 2, Service: mtp3.SCCP, Data: []byte("ping")}))
			}
		},
		receive: func(p mtp3.Packet) { answer <- fmt.Sprintf("%s from %d", p.Data, p.OPC) },
	}))
	fmt.Println(<-answer)
	check(link.Close())
	check(scf.Close())
	// Output: pong from 2
}

func ExamplePipe() {
	virtual := clock.NewVirtual(time.Time{})
	a, b := transport.Pipe(virtual)
	check(b.Start(user{receive: func(p mtp3.Packet) { fmt.Printf("received %s\n", p.Data) }}))
	check(a.Send(mtp3.Packet{Data: []byte("hello")}))
	fmt.Println("sent")
	virtual.Advance(0)
	// Output:
	// sent
	// received hello
}

// A subsystem's link would go to ssf.New, with the same address.
func ExampleShare() {
	virtual := clock.NewVirtual(time.Time{})
	link, peer := transport.Pipe(virtual)
	shared := transport.Share(link, transport.ShareConfig{Clock: virtual})
	says := func(name string) user {
		return user{receive: func(mtp3.Packet) { fmt.Println("a packet for", name) }}
	}
	check(shared.Subsystem(transport.Address{PointCode: 1, SSN: 241}).Start(says("INAP")))
	check(shared.Subsystem(transport.Address{PointCode: 1, SSN: 146}).Start(says("CAP")))
	check(shared.UserPart(mtp3.ISUP).Start(says("ISUP")))

	udt := []byte{0x09, 0x01, 3, 5, 7, 2, 0x42, 146, 2, 0x42, 146, 1, 0}
	check(peer.Send(mtp3.Packet{OPC: 2, DPC: 1, Service: mtp3.SCCP, Data: udt}))
	check(peer.Send(mtp3.Packet{OPC: 2, DPC: 1, Service: mtp3.ISUP, Data: []byte{7, 0, 0x10, 0}}))
	virtual.Advance(0)
	check(shared.Close())
	// Output:
	// a packet for CAP
	// a packet for ISUP
}
