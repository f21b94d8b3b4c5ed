/* Uses every function of habicht.h, rightly and wrongly, and checks what the header promises. */
#define _POSIX_C_SOURCE 200809L
#include <habicht.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static habicht_kernel *kernel;
static int checks;

#define CHECK(condition)                                                                  \
    do {                                                                                  \
        if (!(condition)) {                                                               \
            fprintf(stderr, "line %d: %s: %s\n", __LINE__, #condition, habicht_last_error()); \
            exit(1);                                                                      \
        }                                                                                 \
        checks++;                                                                         \
    } while (0)
#define OK(call) CHECK((call) == HABICHT_OK)

static bool is_text(char *owned, const char *expected) {
    bool same = strcmp(owned, expected) == 0;
    habicht_string_free(owned);
    return same;
}

static bool evaluates_to(const char *input, int format, const char *expected) {
    habicht_expr *value;
    char *text;
    OK(habicht_kernel_eval(kernel, input, &value));
    OK(habicht_expr_format(value, format, &text));
    habicht_expr_free(value);
    return is_text(text, expected);
}

static bool fails_with(const char *input, habicht_status expected) {
    habicht_expr *value;
    return habicht_kernel_eval(kernel, input, &value) == expected && value == NULL &&
           habicht_last_error()[0] != '\0';
}

static void interrupt(int signal) {
    (void)signal;
    habicht_kernel_interrupt(kernel);
}

static void building_and_inspecting(void) {
    habicht_expr *head, *four, *call, *list, *last;
    size_t length;
    int64_t number;
    OK(habicht_expr_parse("Range", &head));
    OK(habicht_expr_from_int64(4, &four));
    const habicht_expr *args[] = {four, NULL};
    CHECK(habicht_expr_call(head, args, 2, &call) == HABICHT_ERROR_NULL);
    CHECK(habicht_expr_call(head, NULL, 1, &call) == HABICHT_ERROR_NULL);
    OK(habicht_expr_call(head, args, 1, &call));
    OK(habicht_kernel_eval_expr(kernel, call, &list));
    OK(habicht_expr_length(list, &length));
    CHECK(habicht_expr_part(list, length + 1, &last) == HABICHT_ERROR_INVALID);
    OK(habicht_expr_part(list, length, &last));
    OK(habicht_expr_to_int64(last, &number));
    CHECK(length == 4 && number == 4);
    CHECK(habicht_expr_to_int64(list, &number) == HABICHT_ERROR_INVALID);
    CHECK(habicht_kernel_set(kernel, "Pi", list) == HABICHT_ERROR_INVALID);
    OK(habicht_kernel_set(kernel, "v", list));
    habicht_expr *all[] = {head, four, call, list, last, NULL};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) habicht_expr_free(all[i]);
}

static void stopping(void) {
    struct sigaction action = {.sa_handler = interrupt};
    sigaction(SIGALRM, &action, NULL);
    alarm(1);
    CHECK(fails_with("While[True]", HABICHT_ERROR_INTERRUPTED));
    CHECK(habicht_kernel_set_limits(kernel, -1, 0) == HABICHT_ERROR_INVALID);
    OK(habicht_kernel_set_limits(kernel, 0.05, 0));
    CHECK(fails_with("While[True]", HABICHT_ERROR_TIME_LIMIT));
    OK(habicht_kernel_set_limits(kernel, 0, 50000000));
    CHECK(fails_with("Range[10^7]", HABICHT_ERROR_MEMORY_LIMIT));
    OK(habicht_kernel_set_limits(kernel, 0, 0));
}

int main(void) {
    char *text;
    habicht_expr *value;
    CHECK(strchr(habicht_version(), '.') != NULL);
    OK(habicht_kernel_new(&kernel));
    CHECK(evaluates_to("Subresultants[x^2 - 1, x^2 - 4, x]", HABICHT_FORMAT_PLAIN, "{9, 0, 1}"));
    CHECK(evaluates_to("2 \xce\xb1", HABICHT_FORMAT_INPUT, "2*\xce\xb1"));
    CHECK(evaluates_to("Print[6 7]; 1/0", HABICHT_FORMAT_FULL, "DirectedInfinity[]"));
    OK(habicht_kernel_printed(kernel, &text));
    CHECK(is_text(text, "42\n"));
    OK(habicht_kernel_messages(kernel, &text));
    CHECK(is_text(text, "Power::infy: Infinite expression 1/0 encountered.\n"));

    CHECK(fails_with(NULL, HABICHT_ERROR_NULL));
    CHECK(fails_with("\xff", HABICHT_ERROR_UTF8));
    CHECK(fails_with("1 +", HABICHT_ERROR_SYNTAX));
    CHECK(fails_with("Quit[]", HABICHT_ERROR_QUIT));
    CHECK(habicht_kernel_eval(NULL, "1", &value) == HABICHT_ERROR_NULL);
    CHECK(habicht_kernel_eval(kernel, "1", NULL) == HABICHT_ERROR_NULL);
    CHECK(habicht_expr_format(NULL, HABICHT_FORMAT_TEX, &text) == HABICHT_ERROR_NULL);
    CHECK(habicht_kernel_set_threads(kernel, (size_t)-1) == HABICHT_ERROR_INVALID);
    OK(habicht_kernel_set_file_access(kernel, false));
    CHECK(evaluates_to("FileExistsQ[\".\"]", HABICHT_FORMAT_PLAIN, "$Failed"));

    building_and_inspecting();
    stopping();
    CHECK(evaluates_to("Total[v] x/4", HABICHT_FORMAT_TEX, "\\frac{5 x}{2}"));
    habicht_kernel_free(kernel);
    habicht_kernel_free(NULL);
    habicht_string_free(NULL);
    printf("%d passed, 0 failed\n", checks);
    return 0;
}
