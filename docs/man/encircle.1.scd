encircle(1)

# NAME

encircle - surround sound for everything that the desktop plays

# SYNOPSIS

*encircle* _command_ [_options_]

# DESCRIPTION

Encircle offers two sinks on PipeWire or PulseAudio. Stereo played into
*encircle* is upmixed to the loudspeakers of the real device, or rendered for
headphones or a laptop's speakers. 5.1 and 7.1 played into *encircle.surround*
is never upmixed. A profile describes the loudspeakers; see
*encircle-profile*(5).

# COMMANDS

*run*
	Offers the sinks until it is stopped. With no options it becomes the
	default sink, follows the device that you choose, and picks a profile for
	it.

*status*
	Shows the device, the profile and why it was chosen, the latency, the
	load, the xruns and the streams.

*devices*, *profiles*, *settings*
	List the output devices, the profiles, and the keys of a profile.

*set* _key_=_value_...
	Changes settings for the device in use. *profile=*_name_ changes the
	profile, and *profile=auto* takes that back.

*export*
	Prints the settings in use as a profile.

*test-speakers* [_channel_...]
	Plays noise on each loudspeaker in turn, and names it.

*render* _in_ _out_
	Runs an audio file, or the sound of a film, through the engine, and keeps
	its tags. _out_ ends in .wav, .w64, .caf, .flac, .ogg or .opus. Either may
	be *-* for a pipe; what goes out through one is WAV.

*render* _in_... _folder_
	Renders each input into the folder, under its own name. A folder whose
	name ends in / is made if need be. A file that fails does not stop the
	others.

*plot* _in_ _out_
	Draws where a recording's sound lies and what each loudspeaker gets, as
	.svg or .png.

*check* _profile_
	Shows what a profile means, or the line that is wrong and why.

# OPTIONS

*-p*, *--profile* _name_|_file_
	The profile. For *render* and *plot* the default is 5.1.

*-s*, *--set* _key_=_value_
	Changes one setting of the profile. It may be repeated.

*-t*, *--target* _node_
	For *run* and *test-speakers*: the device, as *devices* names it.

*--default*, *--no-default*
	For *run*: whether to be the default sink. Without either, it is unless
	*--target* is given.

*--wait*
	For *run*: waits for the sound server and the target however long they
	take.

*--smart*
	For *run*: sits unseen in front of the default device. It needs
	WirePlumber 0.5.

*--save*, *--reset*
	For *set*: keeps the changes for this device, or forgets all that was set
	and saved for it.

*--format* float|pcm16|pcm24|pcm32
	For *render*: the samples of the output. pcm16 is dithered.

*--type* wav|w64|caf|flac|ogg|opus
	For *render*: the kind of files to write into a folder. The default is wav.

*--track* _number_|_language_
	For *render* and *plot*: the audio track, counted from 1, or the first in
	a language such as eng. Without it, the file's default track is taken.

*--allow-truncated*
	For *render*: renders what there is of an input that stops short.

*--json*
	For *status* and the listings: prints JSON.

*--markdown*
	For *settings*: prints a Markdown table.

*-h*, *--help*, *--version*
	Print the help of a command, or the version.

# EXIT STATUS

0 when done, 1 when failed, and 2 for wrong usage.

# FILES

_~/.config/encircle/profiles/_, _/etc/encircle/profiles/_
	Profiles, which are found before the shipped ones.

_~/.config/encircle/devices/_
	What *set --save* has kept.

# EXAMPLES

To start it now and at every login:

```
systemctl --user enable --now encircle
```

To turn the surrounds of this device down for good:

```
encircle set --save upmix.rear=-3
```

# SEE ALSO

*encircle-settings*(1), *encircle-profile*(5), *pipewire*(1)
