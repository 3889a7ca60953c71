package cli

import (
	"testing"
	"testing/fstest"
)

func TestTightestMemoryLimitCounts(t *testing.T) {
	const mb = 1 << 20
	machine := map[string]string{
		"proc/meminfo":     "MemTotal: 9999999 kB\nMemAvailable:  4096000 kB\nSwapFree: 1024 kB\n",
		"proc/self/limits": "Max data size    unlimited   unlimited  bytes\n",
		"proc/self/status": "VmSize:\t 1024000 kB\n",
	}
	for want, files := range map[room]map[string]string{
		{4001 * mb, "the machine"}: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		{970 * mb, "ulimit -v"}:    {"proc/self/limits": "Max address space   2122317824   unlimited  bytes\n"},
		{3 * mb, "the container or job"}: {
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max": "4194304\n", "sys/fs/cgroup/job/memory.stat": "anon_thp 5\nanon 1048576\nfile 3000000\n",
		},
		{2 * mb, "the container or job"}: {
			"proc/self/cgroup":                           "5:cpu:/x\n4:memory:/docker/1f\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "4194304\n", "sys/fs/cgroup/memory/memory.stat": "total_rss 2097152\n",
		},
	} {
		system := fstest.MapFS{}
		for _, layer := range []map[string]string{machine, files} {
			for name, text := range layer {
				system[name] = &fstest.MapFile{Data: []byte(text)}
			}
		}
		if got, known := memoryRoom(system, 10*mb); got != want || !known {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if _, known := memoryRoom(fstest.MapFS{}, 0); known {
		t.Error("a system that tells nothing has a limit")
	}
}

func TestMemoryIsShortBeforeTheNextStepWouldFail(t *testing.T) {
	const limit = 1_000_000
	for name, next := range map[string]func(int64) int64{
		"steady":   func(used int64) int64 { return used + 1000 },
		"doubling": func(used int64) int64 { return 2 * used },
		"append":   func(used int64) int64 { return used + used/4 },
	} {
		var w memoryWatch
		used := int64(1000)
		for !w.grew(used) || !w.short(used, limit-used) {
			used = next(used)
		}
		if used < limit/2 || used > limit*0.9 {
			t.Errorf("%s: stopped at %d of %d", name, used, limit)
		}
	}
}
