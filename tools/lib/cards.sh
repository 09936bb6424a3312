# shellcheck shell=bash
# Runs tests/cards/scenario on real ALSA drivers, for a script that has sourced tally.sh.

# It leaves the guest's logs, and what the cards received, in BUILD/cards.
test_on_cards() { # BUILD
    local folder good bad
    folder=$(realpath "$1")/cards
    rm -rf "$folder"
    meson install -C "$1" --no-rebuild --quiet --destdir "$folder/installed"
    tar -c -C "$folder/installed" -f "$folder/installed.tar" .
    cp tools/lib/tally.sh "$folder"
    cp tests/cards/scenario "$folder/job"
    tools/lib/card-guest "$folder"
    if [[ -s $folder/tally ]]; then
        read -r good bad <"$folder/tally"
        passed=$((passed + good))
        failed=$((failed + bad))
    else
        count "the guest finishes; see $folder/console.log" false
    fi
}
