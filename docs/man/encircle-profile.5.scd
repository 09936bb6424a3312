encircle-profile(5)

# NAME

encircle-profile - describes loudspeakers, and how Encircle plays on them

# DESCRIPTION

A profile is a TOML file. It is found by its name, without ".toml", in
_~/.config/encircle/profiles/_, then in _/etc/encircle/profiles/_, then among
the shipped ones. A running Encircle reads it again when it is saved.

Every key is optional. *encircle settings* lists them all with their ranges and
defaults, and *encircle check* _file_ finds mistakes.

*version*
	The format's version, which is 1.

*extends*
	The name or file of a profile to start from.

*[match]*
	Shell patterns for a device's *node*, *port*, *form_factor* and
	*channels*, and the computer's *product*. The profile is chosen for
	devices that fit all of them.

*[speakers.*_NAME_*]*
	One loudspeaker, by its channel's name. *azimuth* is in degrees, positive
	to the left, and *distance* in metres.

*[upmix]*
	The method, its latency, and the controls of width, centre, ambience,
	rear, height and dialogue; whether real surround is spread too.

*[dynamics]*
	Night mode.

*[bass]*
	What the subwoofer gets.

*[input]*, *[output]*
	Whether the input is binaural; whether the output is for loudspeakers,
	headphones or a pair with crosstalk cancellation.

*[headphones]*, *[crosstalk]*
	The head, the room and the EQ; the spacing of a laptop's loudspeakers.

*[listener]*, *[tracking]*
	On headphones, the pose of the listener's head; the tracker that follows it.

# EXAMPLE

```
extends = "5.1"

[match]
node = "alsa_output.*hdmi*"

[speakers.RL]
azimuth = 120
distance = 1.6
```

# SEE ALSO

*encircle*(1)
