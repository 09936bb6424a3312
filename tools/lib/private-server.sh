# shellcheck shell=bash
# A private sound server with stand-in devices, for a script that has sourced common.sh.
# $folder is the script's to use. It goes at the end, with all that `background` started.
folder=$(mktemp -d /tmp/encircle.XXXXXX)
started=()
server=pipewire # Or pulseaudio, if the script says so before it starts one
pulse_map=front-left,front-right,front-center,lfe,rear-left,rear-right

finish() {
    local index
    for ((index = ${#started[@]} - 1; index >= 0; index--)); do
        kill "${started[index]}" 2>/dev/null || true
        wait "${started[index]}" 2>/dev/null || true
    done
    rm -rf "$folder"
}
trap finish EXIT

background() {
    "$@" &>>"$folder/log" &
    started+=($!)
}

await() { # TEXT COMMAND...: until the command prints the text
    local text=$1 deadline=$((SECONDS + 20))
    shift
    until [[ $("$@" 2>/dev/null) == *"$text"* ]]; do
        ((SECONDS < deadline)) || die "\`$*\` shows no $text: $(cat "$folder/log")"
        sleep 0.1
    done
}

# shellcheck disable=SC2120 # Most callers give no quantum.
start_private_server() { # [QUANTUM]
    local assignment
    while read -r assignment; do
        export "${assignment?}"
    done < <(tools/lib/stand-in-server "$folder" "$@")
    if [[ $server == pulseaudio ]]; then
        background pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no \
            -L module-native-protocol-unix -L module-stream-restore -L module-suspend-on-idle \
            -L "module-null-sink sink_name=dev51 format=float32le rate=48000 channel_map=$pulse_map"
        await dev51 pactl list short sinks
    else
        background pipewire
        until [[ -S $XDG_RUNTIME_DIR/pipewire-0 ]] || ! kill -0 "${started[0]}"; do sleep 0.1; done
        background wireplumber
        await dev51 pw-metadata 0 default.audio.sink
    fi
}

# It has no link to the device until something plays, so it is asked whether it is ready.
start_sink() { # PROGRAM
    background "$1" run --profile 5.1
    await dev51 "$1" status --json
}

play_and_record() { # IN OUT: plays to the default device, which is 5.1, and records that
    if [[ $server == pulseaudio ]]; then
        background parecord -d dev51.monitor --format float32le --rate 48000 --latency-msec 100 \
            --channels 6 --channel-map "$pulse_map" "$2"
        await parecord pactl list source-outputs
        paplay "$1"
    else
        background pw-record --target dev51 -P '{ stream.capture.sink=true }' --format f32 \
            --channels 6 --channel-map FL,FR,FC,LFE,RL,RR "$2"
        await pw-record:input_RR pw-link -l
        pw-play "$1"
    fi
    kill -INT "${started[-1]}"
    wait "${started[-1]}" || true
    unset 'started[-1]'
}
