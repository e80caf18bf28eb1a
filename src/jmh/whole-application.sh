#!/usr/bin/env bash
# Measures a whole application on loopback. Needs wrk, curl and a JDK; see docs/performance.md.
# Usage: whole-application.sh [throughput] [running] [soak] [scale]     (all four by default)
# RELEASED=<an earlier release's jar> adds that release to the start-up comparison.
# ROUTES=2000 compares at that size alone.
set -euo pipefail
cd "$(dirname "$0")/../.."
source src/jmh/common.sh

PORT=${PORT:-18080}
URL=http://127.0.0.1:$PORT
WORK=$PWD/target/whole-application
WITHOUT=--spring.autoconfigure.exclude=dev.garnish.autoconfigure.GarnishAutoConfiguration
WOVEN=--garnish.weaving=true
WATCHED=--garnish.config-file=$WORK/live.yml
STARTS=${STARTS:-7}
PAIRS=${PAIRS:-12}
pid=

build() {
  rm -rf "$WORK" && mkdir -p "$WORK/app" "$WORK/twins/dev/garnish/load"
  mvn -B -q package -DskipTests >/dev/null && libraries "$WORK/all"
  # What a web application with Actuator and Prometheus has: none of the demo's other libraries.
  LIBS=$(ls "$PWD"/target/garnish-spring-boot-starter-*[0-9].jar):$(tr ':' '\n' <"$WORK/all" |
    grep -Ev 'security|jdbc|ttddyy|tracing|flyway|h2database|postgres|Hikari|redis|lettuce|netty|spring-data|aspectj|validat|kotlin' | paste -sd:)
  ASPECTJ=$(tr ':' '\n' <"$WORK/all" | grep aspectjweaver)
  AGENT=$(tr ':' '\n' <"$WORK/all" | grep byte-buddy-agent)
  javac -parameters -proc:none -cp "$LIBS:$ASPECTJ" -d "$WORK/app" src/jmh/java/dev/garnish/load/*.java
  mv "$WORK"/app/dev/garnish/load/Twins* "$WORK/twins/dev/garnish/load"
  : >"$WORK/live.yml"
}

# start EXTRA_CLASSPATH [ARGUMENT...]
start() {
  local agent=()
  [[ $* != *"$WOVEN"* ]] || agent=("-javaagent:$AGENT")
  : >"$WORK/log"
  java "${agent[@]}" -Xms256m -Xmx256m -cp "$WORK/app:$1:$LIBS" dev.garnish.load.LoadApplication \
    --spring.config.name=none --server.address=127.0.0.1 --server.port="$PORT" \
    --server.tomcat.max-keep-alive-requests=-1 \
    --management.endpoints.web.exposure.include=routes,decorators,prometheus \
    --management.endpoint.decorators.access=unrestricted "${@:2}" >>"$WORK/log" 2>&1 &
  pid=$!
  await "$pid" "$WORK/log" 'Started LoadApplication'
}

stop() {
  [[ -z $pid ]] || { kill "$pid"; wait "$pid" || true; }
  pid=
}
trap stop EXIT

load() { wrk -t1 -c"$2" -d"$3"s --timeout 10s "$URL/twin/$1?a=1&b=2"; }
rate() { load "$1" 16 "$2" | awk '/^Requests.sec/ {print $2}'; }

# compare TWIN: its throughput against the undecorated twin's, in alternating pairs.
compare() {
  local plain=() decorated=() kept=() a b round
  for round in $(seq "$PAIRS"); do
    if ((round % 2)); then a=$(rate bare 2) b=$(rate "$1" 2); else b=$(rate "$1" 2) a=$(rate bare 2); fi
    plain+=("$a") decorated+=("$b") kept+=("$(calc "100 * $b / $a")")
  done
  echo "throughput: plain $(median "${plain[@]}")/s, $1 $(median "${decorated[@]}")/s," \
    "kept $(median "${kept[@]}")% (each pair: ${kept[*]})"
}

throughput() {
  local twin before
  start "$WORK/twins"
  for twin in bare wrap keep bare wrap keep; do rate "$twin" 8 >/dev/null; done
  compare wrap
  before=$(heap)
  compare keep
  echo "throughput: live heap $before MB before the captured pairs, $(heap) MB after"
  stop
}

# tracked true|false: the plain twin's throughput, with running requests tracked or not.
tracked() { curl -fsS -X POST "$URL/tracking?on=$1" && rate bare 2; }

# One warm JVM with the console enabled, since two JVMs differ by more than tracking costs.
running() {
  local off=() on=() kept=() a b round
  start "$WORK/twins" --garnish.console.enabled=true --spring.profiles.active=tracking
  for round in $(seq "$PAIRS"); do tracked true >/dev/null && tracked false >/dev/null; done
  for round in $(seq $((PAIRS * 5 / 2))); do
    if ((round % 2)); then a=$(tracked false) b=$(tracked true); else b=$(tracked true) a=$(tracked false); fi
    off+=("$a") on+=("$b") kept+=("$(calc "100 * $b / $a")")
  done
  echo "running: untracked $(median "${off[@]}")/s, tracked $(median "${on[@]}")/s," \
    "kept $(median "${kept[@]}")% (each pair: ${kept[*]})"
  stop
}

post() { curl -fsS -o /dev/null -H 'Content-Type: application/json' "$URL/actuator/decorators/$1" -d "{\"route\": \"/twin/wrap\", $2}"; }

soak() {
  soak_with --garnish.weaving=false
  soak_with "$WOVEN"
  reweave
}

metaspace() { jcmd "$pid" GC.run >/dev/null && jcmd "$pid" GC.heap_info | awk '/Metaspace/ {printf "%.1f", $3 / 1024}'; }

# Attaches a decorator to a woven method and removes it, a thousand times, while it is being called.
reweave() {
  start "$WORK/twins" "$WOVEN"
  local used=() half
  load bare 2 40 >"$WORK/wrk" &
  local loader=$!
  for half in 1 2; do
    for _ in $(seq 500); do
      curl -fsS -o /dev/null -H 'Content-Type: application/json' "$URL/actuator/decorators/call-count" \
        -d '{"route": "/twin/bare", "enabled": true}' --next -fsS -X DELETE "$URL/actuator/decorators/call-count"
    done
    used[half]=$(metaspace)
  done
  wait "$loader"
  echo "reweave: failures: $(grep -E 'Non-2xx|Socket errors' "$WORK/wrk" || echo none), Metaspace in MB after 500 and 1,000: ${used[*]}"
  stop
}

# The limits are wide, so that any answer but 200 is a failure.
soak_with() {
  start "$WORK/twins" "$1" "$WATCHED"
  load wrap 64 15 >/dev/null
  local heaps changes=0 round=0 second=0 began=$SECONDS name
  local -A attached=([capture]=keep=20 [timeout]=value=9s [rate-limit]=value=1000000/1s [bulkhead]=value=100 [circuit-breaker]=window=20)
  heaps=$(heap)
  load wrap 64 60 >"$WORK/wrk" &
  local loader=$!
  while kill -0 "$loader" 2>/dev/null; do
    for name in timing call-count logging; do
      post "$name" "\"enabled\": $( ((round % 2)) && echo true || echo false)"
    done
    for name in "${!attached[@]}"; do
      if ((round % 2)); then
        curl -fsS -o /dev/null -X DELETE "$URL/actuator/decorators/$name"
      else
        post "$name" "\"enabled\": true, \"options\": \"${attached[$name]}\", \"ttl\": \"1m\""
      fi
    done
    round=$((round + 1)) changes=$((changes + 3 + ${#attached[@]}))
    if ((SECONDS - began >= second + 10)); then
      second=$((second + 10))
      echo "garnish.decorators.timing.slow: ${second}s" >"$WORK/live.yml"
      heaps+=" $(heap)"
    fi
    sleep 0.1
  done
  echo "soak $1: $(awk '/requests in/ {print $1}' "$WORK/wrk") requests, $changes changes," \
    "failures: $(grep -E 'Non-2xx|Socket errors' "$WORK/wrk" || echo none), live heap in MB: $heaps"
  stop
}

# generate ROUTES DECORATED: controllers of ten routes each, so many of the ten with @Timing and @Logging.
# Those also carry @Timed, which does nothing unless Micrometer's aspect is there.
generate() {
  local folder=$WORK/routes-$1-$2 c r
  mkdir -p "$folder"
  for ((c = 0; c < $1 / 10; c++)); do
    {
      echo "package dev.garnish.load; import dev.garnish.annotation.*; import org.springframework.web.bind.annotation.*;"
      echo "@RestController public class C$c {"
      for r in $(seq 10); do
        ((r > $2)) || echo "@Timing @Logging @io.micrometer.core.annotation.Timed"
        echo "@GetMapping(\"/c$c/r$r/{id}\") public String r$r(@PathVariable String id) { return id; }"
      done
      echo "}"
    } >"$folder/C$c.java"
  done
  javac -parameters -proc:none -cp "$LIBS" -d "$folder" "$folder"/*.java
}

started() { sed -nE 's/.*process running for ([0-9.]+).*/\1/p' "$WORK/log"; }
millis() { curl -fsS -o /dev/null -w '%{time_total}' "$@" | awk '{print $1 * 1000}'; }

# start_as VARIANT ROUTES
start_as() {
  local folder=$WORK/routes-$2-2
  case $1 in
    plain) start "$folder" "$WITHOUT" ;;
    bare) start "$WORK/routes-$2-0" ;;
    released) LIBS=$RELEASED:${LIBS#*:} start "$folder" ;;
    aspect) start "$folder:$ASPECTJ" "$WITHOUT" --spring.profiles.active=aspect ;;
    garnish) start "$folder" ;;
    woven) start "$folder" "$WOVEN" ;;
    woven-bare) start "$WORK/routes-$2-0" "$WOVEN" ;;
  esac
}

# Fails unless a decorated route of the running variant is timed by the meter of that name.
expect_timed() {
  curl -fsS -o /dev/null "$URL/c0/r1/x"
  curl -fsS -o "$WORK/scrape" "$URL/actuator/prometheus"
  grep -q "^$1_seconds_count.*C0.*r1.* 1$" "$WORK/scrape" || { echo "$1 did not move." >&2; exit 1; }
}

# Shares are taken within each round, because a shared machine's speed drifts between rounds.
start_up() {
  local variants=(plain bare garnish ${RELEASED:+released} aspect woven woven-bare) variant round turn times
  local -A seconds last shares
  for round in $(seq "$STARTS"); do
    for turn in "${!variants[@]}"; do
      variant=${variants[(round + turn) % ${#variants[@]}]}
      start_as "$variant" "$1"
      last[$variant]=$(started)
      seconds[$variant]+=" ${last[$variant]}"
      case $round-$variant in
        1-garnish | 1-released | 1-woven) expect_timed garnish_method_duration ;;
        1-aspect) expect_timed method_timed ;;
      esac
      stop
    done
    for variant in "${variants[@]}"; do
      shares[$variant]+=" $(calc "100 - 100 * ${last[plain]} / ${last[$variant]}")"
    done
  done
  for variant in "${variants[@]}"; do
    read -ra times <<<"${seconds[$variant]}"
    echo "$1 routes, $variant: starts in $(median "${times[@]}") s (${times[*]})"
    read -ra times <<<"${shares[$variant]}"
    echo "$1 routes, $variant: its share is $(median "${times[@]}")% (${times[*]})"
  done
}

reload_and_table() {
  local table=() reload n deadline
  : >"$WORK/live.yml"
  start "$WORK/routes-$1-2" "$WATCHED" --logging.level.dev.garnish.live=debug
  for n in $(seq 9); do
    echo "garnish.rules: [{routes: /**, decorators.timing: {enabled: true, slow: ${n}s}}]" >"$WORK/live.yml"
    deadline=$((SECONDS + 30))
    until (($(grep -c 'Reloaded' "$WORK/log") >= n)); do
      ((SECONDS < deadline)) || { echo "The file was not reloaded." >&2; exit 1; }
      sleep 0.2
    done
    table+=("$(millis "$URL/actuator/routes")")
  done
  mapfile -t reload < <(sed -nE 's/.*Reloaded .* in ([0-9]+) ms.*/\1/p' "$WORK/log")
  stop
  echo "$1 routes: reload $(median "${reload[@]}") ms, table $(median "${table[@]}") ms"
}

scale() {
  local routes
  for routes in ${ROUTES:-200 2000}; do
    generate "$routes" 2
    generate "$routes" 0
    start_up "$routes"
    reload_and_table "$routes"
  done
}

build
parts=("$@")
((${#parts[@]})) || parts=(throughput running soak scale)
for part in "${parts[@]}"; do
  case $part in
    throughput | running | soak | scale) "$part" ;;
    *) echo "Unknown part '$part'. Use throughput, running, soak or scale." >&2; exit 2 ;;
  esac
done
