# Builds the extension with PGXS. `make demo` and `make test` do their own set-up, and so have to
# work before PostgreSQL is installed.

EXTENSION = jsonschema_witness
MODULE_big = $(EXTENSION)

# `make -f DIR/Makefile` builds in the current folder. Paths below are relative to the sources.
top := $(patsubst %/,%,$(dir $(firstword $(MAKEFILE_LIST))))
sources = $(sort $(patsubst $(top)/%,%,$(wildcard $(addprefix $(top)/,$1))))

DATA = $(call sources,sql/$(EXTENSION)--*.sql)

# Most of the time for a file goes into the standard headers, so the C++ files of a folder are
# compiled as one unit, build/FOLDER.cpp, which includes them.
units_of = $(patsubst %/,build/%.cpp,$(sort $(dir $(call sources,$1))))
ENGINE_UNITS = $(call units_of,src/*/*.cpp src/*/*/*.cpp)
TEST_UNITS = $(call units_of,tests/*/*_test.cpp)
OBJS = $(ENGINE_UNITS:.cpp=.o) $(patsubst %.c,%.o,$(call sources,src/pg/*.c))

REGRESS = $(basename $(notdir $(call sources,expected/*.out)))
REGRESS_OPTS = --encoding=UTF8 --no-locale --load-extension=$(EXTENSION)

# CI sets WERROR=-Werror. Elsewhere a newer compiler's new warning must not stop the build.
WARNINGS = -Wextra -Wno-missing-field-initializers $(WERROR)
PG_CPPFLAGS = -I$(top)/src -MMD -MP
PG_CFLAGS = -O2 $(WARNINGS) -Wno-declaration-after-statement -Wno-unused-parameter
PG_CXXFLAGS = -std=c++20 -O2 -g1 -fvisibility=hidden -fstrict-aliasing -fno-wrapv $(WARNINGS) \
  -Wno-subobject-linkage
EXPORTS = $(top)/src/pg/exports.map
SHLIB_LINK = -Wl,--version-script=$(EXPORTS) -lgmpxx -lgmp -licuuc -luriparser -lyaml -lstdc++ -lm
EXTRA_CLEAN = $(OBJS:.o=.d) build

# The server's JIT has no use for bitcode of the engine.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))

ifneq ($(PGXS),)
include $(PGXS)
-include $(OBJS:.o=.d)
$(shlib): $(EXPORTS)
# Only sources are looked for there. VPATH would also find the objects of a build in place.
override srcdir := $(top)
override VPATH :=
vpath %.c $(top)
vpath %.control $(top)
$(OBJS): | $(CURDIR)/src/pg
$(CURDIR)/src/pg:
	@mkdir -p $@
else
all install installcheck:
	@echo "PGXS is missing. Run scripts/install-packages, or set PG_CONFIG." >&2; exit 1
endif

$(ENGINE_UNITS) $(TEST_UNITS): build/%.cpp: $(top)/%
	@mkdir -p $(@D)
	@printf '#include "%s"  // NOLINT\n' $(call sources,$*/*.cpp) >$@

# For clang-tidy.
.PHONY: list-units
list-units: $(ENGINE_UNITS) $(TEST_UNITS)
	@printf '%s\n' $^

.PHONY: bench deb demo dist fuzz test
bench deb demo dist fuzz test:
	+@$(top)/scripts/$@

# On PostgreSQL 17, in a chroot of Debian trixie.
.PHONY: test-17
test-17:
	@$(top)/scripts/with-chroot make test
