"""The compiled core. It takes plain numbers and checks nothing; services.astro does that."""
