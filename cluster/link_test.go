package cluster

import (
	"io"
	"net"
	"net/url"
	"sync"
	"testing"
)

// link stands between participants and the test's database, so that one test can
// have an outage while the others go on.
type link struct {
	url    string
	frozen sync.RWMutex // locked while no byte passes

	mu         sync.Mutex
	down       bool
	conns      map[net.Conn]bool
	mostAtOnce int
}

func newLink(t *testing.T, database string) *link {
	t.Helper()
	u, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := u.Host
	if u.Port() == "" {
		server += ":5432"
	}
	u.Host = listener.Addr().String()
	l := &link{url: u.String(), conns: map[net.Conn]bool{}}
	var group sync.WaitGroup
	group.Go(func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			group.Go(func() { l.serve(conn, server) })
		}
	})
	t.Cleanup(func() {
		listener.Close()
		l.cut()
		group.Wait()
	})
	return l
}

func (l *link) serve(client net.Conn, address string) {
	defer client.Close()
	if !l.admit(client) {
		return
	}
	defer l.dismiss(client)
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	var group sync.WaitGroup
	group.Go(func() { l.pass(client, server) })
	l.pass(server, client)
	group.Wait()
}

func (l *link) admit(conn net.Conn) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.down {
		l.conns[conn] = true
		l.mostAtOnce = max(l.mostAtOnce, len(l.conns))
	}
	return !l.down
}

func (l *link) dismiss(conn net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.conns, conn)
}

func (l *link) pass(to io.WriteCloser, from io.Reader) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if err == nil {
			l.frozen.RLock()
			_, err = to.Write(buffer[:n])
			l.frozen.RUnlock()
		}
		if err != nil {
			return
		}
	}
}

// cut breaks all connections, and hangs up on new ones.
func (l *link) cut() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.down = true
	for conn := range l.conns {
		conn.Close()
	}
}

func (l *link) restore() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.down = false
}

func (l *link) peak() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.mostAtOnce
}
