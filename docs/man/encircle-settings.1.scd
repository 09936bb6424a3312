encircle-settings(1)

# NAME

encircle-settings - the settings window of Encircle surround sound

# SYNOPSIS

*encircle-settings* [*--help* | *--version*]

# DESCRIPTION

Shows the room from above, with each loudspeaker's level and the direction of the direct sound, and
changes the settings of the running *encircle*(1). Changes are heard as you make them, and are saved
for the device when you let go, as by *encircle set --save*. Closing the window leaves the sound
on.

# KEYS

*Left*, *Right*, *Up*, *Down*
	Move the loudspeaker that has the focus; with *Shift*, in small steps.

*Enter*, *Space*
	Play its test sound.

*Ctrl+Z*, *Ctrl+Shift+Z*
	Undo, and redo.

*Ctrl+B*
	Turn surround sound off or on.

*Ctrl+R*
	Recentre the head tracker.

*Ctrl+O*, *Ctrl+E*
	Import a profile, and export one.

*Ctrl+Comma*, *Ctrl+F*
	Show the advanced settings, and search them.

*F9*
	Show the room or the controls, in a narrow window.

*F10*
	Open the menu.

*F1*, *Ctrl+?*
	Show the help, and the list of these keys.

*Ctrl+W*, *Ctrl+Q*
	Close the window.

# FILES

_~/.config/autostart/encircle.desktop_
	Written by *Start at Login* where systemd does not have the user unit. Otherwise that switch
	enables the unit.

_~/.local/state/encircle/unit-of-length_
	Whether distances are shown in metres or in feet. Without it, the locale decides.

_$XDG_RUNTIME_DIR/encircle/daemon.log_
	The messages of an Encircle that the window started without systemd.

# ENVIRONMENT

*TEXTDOMAINDIR*
	Another folder of translations.

*GSK_RENDERER*
	How GTK draws. Unless it is set, the window uses *cairo*.

# SEE ALSO

*encircle*(1), *encircle-profile*(5)
