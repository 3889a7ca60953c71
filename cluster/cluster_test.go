package cluster

import (
	"net"
	"strings"
	"testing"
)

func TestWrongUsage(t *testing.T) {
	t.Setenv(databaseVariable, "")
	for args, want := range map[string]string{
		"-role boss":                      "local, submitter and worker",
		"-role worker":                    "give -database or set BATON_DATABASE_URL",
		"-role submitter":                 "give -database or set BATON_DATABASE_URL",
		"-database x":                     "-database has no use with -role local",
		"-role worker -set step=2":        "-set has no use with -role worker",
		"-role worker -workers 0":         "workers is 0",
		"-role submitter -lost-after 1ms": "at least 3s",
		"-role worker -database postgres://me:secret@127.0.0.1:port/db": "malformed",
	} {
		p := start(t, walk(nil), strings.Fields(args)...)
		p.awaitEnd(2)
		if got := p.stderr.String(); !strings.Contains(got, want) || strings.Contains(got, "secret") {
			t.Errorf("%s: got %q, want %q and no password", args, got, want)
		}
	}
}

func TestHelpHasAllFlagsAndNoPassword(t *testing.T) {
	t.Setenv(databaseVariable, "postgres://me:secret@127.0.0.1/db")
	help := start(t, walk(nil), "-h").awaitEnd(0)
	for _, want := range []string{"-role", "-database", "-lost-after", "-sweep", "mean length of a step"} {
		if !strings.Contains(help, want) {
			t.Errorf("the help lacks %q", want)
		}
	}
	if strings.Contains(help, "secret") {
		t.Error("the help shows the password")
	}
}

func TestServerThatHangsUpIsReported(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			conn.Close()
		}
	}()
	database := "postgres://me:secret@" + listener.Addr().String() + "/db"
	submitter := start(t, walk(nil), as("submitter", database)...)
	submitter.awaitEnd(1)
	submitter.awaitMessage("database: failed to connect")
	worker := start(t, walk(nil), as("worker", database)...)
	worker.awaitMessage(`"waiting for the database" error="failed to connect`)
	worker.stop()
	worker.awaitEnd(0)
	if got := submitter.stderr.String() + worker.stderr.String(); strings.Contains(got, "secret") {
		t.Errorf("the password is in %q", got)
	}
}

func TestNotesEscapeControlCharacters(t *testing.T) {
	var out strings.Builder
	newNotes(&out, "walk").printf("the file %s", "a\x1b[2J\n")
	if want := `walk: the file a\x1b[2J\n` + "\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
