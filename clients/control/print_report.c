// Prints `scrimctl report` for people.
#include "clients/control/print_report.h"

#include "clients/control/table.h"

#include <stdio.h>
#include <stdlib.h>

static void print_member(const char *before, yyjson_val *object, const char *key) {
	char *text = cell_of(object, key);
	printf("%s%s", before, text);
	free(text);
}

static void print_list(const char *before, yyjson_val *object, const char *key) {
	yyjson_val *list = yyjson_obj_get(object, key), *item;
	size_t index, count;
	yyjson_arr_foreach(list, index, count, item) {
		char *text = value_text(item);
		printf("%s%s", index ? ", " : before, text);
		free(text);
	}
}

static void print_planes(yyjson_val *planes) {
	size_t index, count;
	yyjson_val *plane, *last_takes = NULL;
	yyjson_arr_foreach(planes, index, count, plane) {
		print_member("  plane ", plane, "id");
		print_member(": ", plane, "type");
		print_list("; for CRTC ", plane, "crtcs");
		print_member("; lit on ", plane, "lit_on");
		print_member("; zpos ", plane, "zpos");
		print_list("; ", plane, "properties");
		yyjson_val *takes = yyjson_obj_get(plane, "takes");
		bool repeats = yyjson_equals(takes, last_takes);
		puts(repeats ? "; formats as above" : "");
		for (size_t i = 0; !repeats && i < yyjson_arr_size(takes); i++) {
			print_list("    ", yyjson_arr_get(takes, i), "formats");
			print_list("\n      with ", yyjson_arr_get(takes, i), "modifiers");
			putchar('\n');
		}
		last_takes = takes;
	}
}

static void print_journal(const char *title, yyjson_val *entries) {
	printf("\n%s%s\n", title, yyjson_arr_size(entries) ? "" : ": none");
	size_t index, count;
	yyjson_val *entry;
	yyjson_arr_foreach(entries, index, count, entry) {
		print_member("  ", entry, "time");
		print_member(" ", entry, "output");
		print_member(" x", entry, "count");
		print_member(": ", entry, "what");
		print_member("\n    ", entry, "why");
		putchar('\n');
	}
}

void print_report(yyjson_val *result) {
	print_members("", result,
		(const char *const[]){"scrim", "wlroots", "kernel", "backend", "active", "renderer",
			"renderer_driver", "gpu", "planes", NULL});
	size_t index, count;
	yyjson_val *item;
	yyjson_arr_foreach(yyjson_obj_get(result, "cards"), index, count, item) {
		print_member("\ncard ", item, "node");
		putchar('\n');
		print_members("  ", item,
			(const char *const[]){"driver", "pci_id", "secondary", "atomic", "modifiers", NULL});
		print_planes(yyjson_obj_get(item, "planes"));
	}
	yyjson_arr_foreach(yyjson_obj_get(result, "outputs"), index, count, item) {
		print_member("\noutput ", item, "name");
		putchar('\n');
		print_members("  ", item,
			(const char *const[]){"monitor", "mode", "card", "crtc", "primary_buffer", "planes",
				"planes_used", "unsupported", "frames", "missed_vblanks", "failed_commits", NULL});
		print_table("  ", yyjson_obj_get(item, "layers"),
			(const char *const[]){"name", "kind", "composition", "reason", "box", "buffer", NULL});
	}
	print_journal("recent refusals", yyjson_obj_get(result, "refusals"));
	print_journal("recent failed commits", yyjson_obj_get(result, "failures"));
}
