# What the benchmark scripts share.

median() { printf '%s\n' "$@" | sort -g | awk '{v[NR] = $1} END {print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2}'; }
calc() { awk "BEGIN {printf \"%.1f\", $1}"; }
heap() { jcmd "$pid" GC.class_histogram | awk '/^Total/ {printf "%.1f", $3 / 1048576}'; }

# await PID LOG TEXT
await() {
  until grep -qs "$3" "$2"; do
    kill -0 "$1" || { cat "$2"; exit 1; }
    sleep 0.25
  done
}
