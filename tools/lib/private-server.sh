# shellcheck shell=bash
# A private PipeWire with stand-in devices, for a script that has sourced common.sh.
# $folder is the script's to use. It goes at the end, with all that `background` started.
folder=$(mktemp -d /tmp/encircle.XXXXXX)
started=()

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

await() { # OPTION TEXT: until `pw-link OPTION` shows the text
    local deadline=$((SECONDS + 20))
    until [[ $(pw-link "$1" 2>/dev/null) == *"$2"* ]]; do
        ((SECONDS < deadline)) || die "the private PipeWire shows no $2: $(cat "$folder/log")"
        sleep 0.1
    done
}

start_private_server() {
    local assignment
    while read -r assignment; do
        export "${assignment?}"
    done < <(tools/lib/stand-in-server "$folder")
    background pipewire
    until [[ -S $XDG_RUNTIME_DIR/pipewire-0 ]] || ! kill -0 "${started[0]}"; do sleep 0.1; done
    background wireplumber
    await -o dev51:monitor_RR
}

start_sink() { # PROGRAM
    background "$1" run --profile 5.1 --target dev51
    await -o encircle.output:output_RR
}

play_and_record() { # IN OUT: plays into the sink, and records the 5.1 device
    background pw-record --target dev51 -P '{ stream.capture.sink=true }' --format f32 \
        --channels 6 --channel-map FL,FR,FC,LFE,RL,RR "$2"
    await -l pw-record:input_RR
    pw-play --target encircle "$1"
    kill -INT "${started[-1]}"
    wait "${started[-1]}" || true
    unset 'started[-1]'
}
