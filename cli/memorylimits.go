package cli

import (
	"io/fs"
	"path"
	"strconv"
	"strings"
)

// arena is the step in which Go reserves addresses.
const arena = 64 << 20

// room is how much more memory a limit leaves.
type room struct {
	bytes int64
	limit string
}

// memoryRoom returns the tightest of the limits that Linux shows in its files.
// Go reuses idle addresses, so they count as room where addresses are the limit.
func memoryRoom(system fs.FS, idle int64) (tightest room, known bool) {
	consider := func(bytes int64, limit string) {
		if !known || bytes < tightest.bytes {
			tightest, known = room{bytes, limit}, true
		}
	}
	if free, ok := figure(system, "proc/meminfo", "MemAvailable:"); ok {
		swap, _ := figure(system, "proc/meminfo", "SwapFree:")
		consider((free+swap)<<10, "the machine")
	}
	for _, l := range []struct{ limit, use, name string }{
		{"Max address space", "VmSize:", "ulimit -v"},
		{"Max data size", "VmData:", "ulimit -d"},
	} {
		if limit, ok := figure(system, "proc/self/limits", l.limit); ok {
			used, _ := figure(system, "proc/self/status", l.use)
			consider(limit-used<<10+idle-arena, l.name)
		}
	}
	groups, _ := fs.ReadFile(system, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		limitFile, useKey := "memory.max", "anon "
		if controller == "memory" { // version 1 of control groups
			limitFile, useKey = "memory.limit_in_bytes", "total_rss "
		} else if controller != "" {
			continue
		}
		// A parent's limit holds too, and a container sees its own group at the top.
		for group = path.Clean("/" + group); ; group = path.Dir(group) {
			dir := path.Join("sys/fs/cgroup", controller, group)
			if limit, ok := figure(system, path.Join(dir, limitFile), ""); ok {
				used, _ := figure(system, path.Join(dir, "memory.stat"), useKey)
				consider(limit-used, "the container or job")
			}
			if group == "/" {
				break
			}
		}
	}
	return tightest, known
}

// figure reads the number after key at the start of a line. A word such as "unlimited" is none.
func figure(system fs.FS, name, key string) (int64, bool) {
	text, _ := fs.ReadFile(system, name)
	for line := range strings.Lines(string(text)) {
		rest, ok := strings.CutPrefix(line, key)
		if words := strings.Fields(rest); ok && len(words) > 0 {
			n, err := strconv.ParseInt(words[0], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
