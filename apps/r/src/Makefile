# CMake builds marzipan.so, from ../configure. This file keeps R from building it again.
all: marzipan.so

clean:
	rm -f marzipan.so
