package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// What needs a build for the browser is tested in report/browsertest.

func TestPublishRefuses(t *testing.T) {
	site := filepath.Join(t.TempDir(), "site")
	for _, test := range []struct {
		args   string
		status int
		want   string
	}{
		{"", 2, "it needs a PACKAGE"},
		{"./nowhere", 1, "there is no folder or file ./nowhere"},
		{"../../examples/...", 2, "a site has one model"},
		{"../../README.md", 2, "is not Go source"},
		{"../../stats", 1, "is package stats, not a program"},
		{".", 1, "does not import github.com/batonsim/baton/cli"},
		{"-port 8080 .", 2, "-port refines -serve"},
		{"-serve -port 70000 .", 2, "from 1 to 65535"},
		{"-o -serve .", 2, "-o takes the name of a folder"},
		{"-include ../../go.mod .", 2, "in or below the working folder"},
		{"-include calls.csv .", 2, "calls.csv"},
	} {
		_, stderr, status := baton(t, append([]string{"publish", "-o", site}, strings.Fields(test.args)...)...)
		if status != test.status {
			t.Errorf("%q: status %d", test.args, status)
		}
		contains(t, stderr, test.want)
	}
	if _, err := os.Stat(site); err == nil {
		t.Error("it made the folder")
	}
}

func TestSiteHasWhatItRefersTo(t *testing.T) {
	p := publication{included: map[string][]byte{"data/calls.csv": []byte("1")}}
	files := p.files([]byte("program"), []byte("loader"))
	var index siteIndex
	if err := json.Unmarshal(files["site.json"], &index); err != nil {
		t.Fatal(err)
	}
	for _, d := range []download{index.Program, index.Worker, index.Files["data/calls.csv"]} {
		if name, _, _ := strings.Cut(d.URL, "?"); d.Size == 0 || len(files[name]) != d.Size {
			t.Errorf("%+v has %d bytes", d, len(files[name]))
		}
	}
	reference := regexp.MustCompile(`"(?:\./)?(\w+\.(?:js|css|json))"`)
	for name, data := range files {
		for _, match := range reference.FindAllSubmatch(data, -1) {
			if files[string(match[1])] == nil {
				t.Errorf("%s refers to %s", name, match[1])
			}
		}
	}
}
