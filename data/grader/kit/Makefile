# `make test` builds the checker and runs it. README.md says more.
FILE = @FILE@
FLAGS = @FLAGS@

# With some kernels, GCC's sanitizers start reliably only in a program at a fixed address.
LINK := -pthread $(if $(filter Linux,$(shell uname)),-no-pie)

# The sanitizers find memory errors. `make test SANITIZE=` leaves them out.
ifeq ($(origin SANITIZE),undefined)
SANITIZE := $(shell sh pinbase/probe.sh sanitizers $(CXX) $(LINK))
endif
FLAGS := $(FLAGS) $(shell sh pinbase/probe.sh "@OPTIONAL_FLAGS@" $(CXX))

COPIES := $(wildcard @FIXED@)
ifneq ($(COPIES),)
$(error The grader uses the files in given/, not yours. Remove $(COPIES) from this folder)
endif

# Your other sources are those with a header of the same name, and those that replace a given one.
sources_like = $(wildcard $(foreach ending,.cpp .cc .cxx .C,$(basename $1)$(ending)))
REPLACEABLE = @REPLACEABLE@
OTHERS := $(foreach name,$(wildcard *.h *.hpp) $(REPLACEABLE),$(call sources_like,$(name)))
GIVEN := $(addprefix given/,@GIVEN@ \
  $(foreach name,$(REPLACEABLE),$(if $(call sources_like,$(name)),,$(name))))
SOURCES := $(filter-out @INCLUDED@,$(sort $(FILE) $(filter-out @FILE@,$(OTHERS))))
SOURCES += $(GIVEN) $(wildcard pinbase/adapter.cpp)

# Your code is compiled every time: a file's date does not tell whether it was the one tested last.
# The given sources that do not include it are compiled once.
STABLE := $(if $(wildcard @OPTIONAL@),,@STABLE@)

OUT := build/$(if $(SANITIZE),sanitized,plain)
COMMON = -std=c++20 -g -D_GLIBCXX_ASSERTIONS $(if $(SANITIZE),-DPINBASE_SANITIZED)
INCLUDES = -I. -Igiven -Igiven/replaceable -Ipinbase -Ipinbase/grader
object_of = $(OUT)/$(if $(filter $1,$(STABLE)),stable-)$(notdir $1).o
OBJECTS := $(foreach source,$(SOURCES),$(call object_of,$(source)))
CHECKER := $(patsubst pinbase/%.cpp,$(OUT)/%.o,$(wildcard pinbase/check_*.cpp))

test: build/check
	@build/check

# In the other order, GCC's sanitizers find no line numbers for some of your functions.
build/check: $(CHECKER) $(OBJECTS)
	$(CXX) $(SANITIZE) $(LINK) $^ -o $@

define compile
$(call object_of,$1): $(if $(filter $1,$(STABLE)),$1,always)
	@mkdir -p $(OUT)
	$(CXX) $(COMMON) $(INCLUDES) $(if $(filter given/% pinbase/%,$1),-w,-Wall) $(SANITIZE) $(FLAGS) \
	  $(CXXFLAGS) -Dmain=unused_main_$(subst .,_,$(subst -,_,$(notdir $1))) -c "$1" -o $$@
endef
$(foreach source,$(SOURCES),$(eval $(call compile,$(source))))

$(OUT)/check_%.o: pinbase/check_%.cpp
	@mkdir -p $(OUT)
	$(CXX) $(COMMON) -g1 -Ipinbase -Ipinbase/checker $(CXXFLAGS) -c $< -o $@

clean:
	rm -rf build

.PHONY: test clean always
