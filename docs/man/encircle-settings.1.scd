encircle-settings(1)

# NAME

encircle-settings - the settings window of Encircle surround sound

# SYNOPSIS

*encircle-settings* [*--help* | *--version*]

# DESCRIPTION

Shows the room from above, with each loudspeaker's level and the direction of the direct sound, and
changes the settings of the running *encircle*(1). Changes are heard as you make them, and are saved
for the device when you let go, as by *encircle set --save*. Closing the window changes nothing in
the sound.

# KEYS

*Left*, *Right*, *Up*, *Down*
	Move the loudspeaker that has the focus; with *Shift*, in small steps.

*Enter*, *Space*
	Play its test sound.

*F9*
	Show or hide the controls, in a narrow window.

*Ctrl+Comma*
	Open the advanced settings.

*Ctrl+E*
	Export the settings as a profile.

*Ctrl+Q*
	Close the window.

# FILES

_~/.config/autostart/encircle.desktop_
	Written by *Start at Login* where systemd does not have the user unit. Otherwise that switch
	enables the unit.

_$XDG_RUNTIME_DIR/encircle/daemon.log_
	The messages of an Encircle that the window started without systemd.

# ENVIRONMENT

*TEXTDOMAINDIR*
	Another folder of translations.

# SEE ALSO

*encircle*(1), *encircle-profile*(5)
