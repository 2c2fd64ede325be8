PACKAGES := mpfr gmp sqlite3 jansson inih libxxhash kissfft-float md4c-html md4c
BUILD ?= build/release
CFLAGS ?= -O2 -g
# No fused multiply-add: a recipe must give the same circuit on every processor.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -pthread -Iexplorer \
	$(shell pkg-config --cflags $(PACKAGES))
WARNINGS := -Wall -Wextra -Wconversion -Werror
LIBS := $(shell pkg-config --libs $(PACKAGES)) -lm -pthread

SOURCES := $(filter-out explorer/cli/main.c,$(wildcard explorer/*/*.c))
SUPPORT := $(wildcard tests/support/*.c)
LIBRARY := $(BUILD)/libexplorer.a

explore: $(BUILD)/explorer/cli/main.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(LIBRARY): $(SOURCES:%.c=$(BUILD)/%.o)
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/libsupport.a: $(SUPPORT:%.c=$(BUILD)/%.o)
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/explorer/%.o: explorer/%.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -MMD -c -o $@ $<

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) -Itests $(CFLAGS) -MMD -c -o $@ $<

$(BUILD)/tests/%: $(BUILD)/tests/%.o $(BUILD)/libsupport.a $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(LIBS)

# The assembler takes these in, which the compiler does not notice.
$(BUILD)/explorer/report/page.o: explorer/report/page.css explorer/report/page.js
$(BUILD)/explorer/bundle/template.o: $(wildcard explorer/bundle/templates/*)

.SECONDARY:
-include $(wildcard $(BUILD)/*/*/*.d)
