/* Habicht: exact polynomial algebra in the Wolfram Language.
 *
 * Text is UTF-8 and ends with a zero byte. Arguments are only borrowed during the call. What comes
 * back through a last argument `out` belongs to the caller, who gives it to the matching _free
 * function; after a failure `*out` is NULL or 0. A null pointer is an error, except that the _free
 * functions ignore it.
 *
 * Every function may be called from any thread. Calls on one kernel wait for each other, apart from
 * habicht_kernel_interrupt. Nothing may be freed while another call uses it. Expressions do not
 * depend on the kernel that made them. The library never prints, exits, installs a signal handler
 * or unwinds into the caller.
 */
#ifndef HABICHT_H
#define HABICHT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct habicht_kernel habicht_kernel;
typedef struct habicht_expr habicht_expr;

typedef enum habicht_status {
    HABICHT_OK = 0,
    HABICHT_ERROR_NULL = 1,    /* a pointer is NULL */
    HABICHT_ERROR_UTF8 = 2,    /* some text is not UTF-8 */
    HABICHT_ERROR_INVALID = 3, /* another argument is not acceptable */
    HABICHT_ERROR_SYNTAX = 4,
    HABICHT_ERROR_INTERRUPTED = 5,
    HABICHT_ERROR_TIME_LIMIT = 6,
    HABICHT_ERROR_MEMORY_LIMIT = 7,
    HABICHT_ERROR_QUIT = 8,    /* the input called Quit */
    HABICHT_ERROR_INTERNAL = 9 /* a fault in Habicht; please report it */
} habicht_status;

/* The ways to write an expression. */
enum {
    HABICHT_FORMAT_PLAIN = 0,
    HABICHT_FORMAT_INPUT = 1,
    HABICHT_FORMAT_FULL = 2,
    HABICHT_FORMAT_TEX = 3
};

/* The version, such as "0.1.0". It is never freed. */
const char *habicht_version(void);

/* A sentence on the last failure in this thread, valid until the next one. It is never NULL. */
const char *habicht_last_error(void);

void habicht_string_free(char *text);

/* A kernel holds definitions and history. It stays usable after any error. */
habicht_status habicht_kernel_new(habicht_kernel **out);
void habicht_kernel_free(habicht_kernel *kernel);

/* Evaluates text, or an expression. A builtin that rejects its arguments is not a failure: the
 * call stays unevaluated, and habicht_kernel_messages says why. */
habicht_status habicht_kernel_eval(habicht_kernel *kernel, const char *text, habicht_expr **out);
habicht_status habicht_kernel_eval_expr(habicht_kernel *kernel, const habicht_expr *input,
                                        habicht_expr **out);

/* The messages, and the printed lines, of the last evaluation. Each ends with a line feed. */
habicht_status habicht_kernel_messages(habicht_kernel *kernel, char **out);
habicht_status habicht_kernel_printed(habicht_kernel *kernel, char **out);

/* Gives the variable `name` a value. */
habicht_status habicht_kernel_set(habicht_kernel *kernel, const char *name,
                                  const habicht_expr *value);

/* Stops the evaluation under way, if there is one. With a valid kernel it only sets a flag, so a
 * signal handler may call it. */
habicht_status habicht_kernel_interrupt(habicht_kernel *kernel);

/* Limits the seconds that each evaluation takes and the bytes by which it grows the process.
 * 0 means no limit. */
habicht_status habicht_kernel_set_limits(habicht_kernel *kernel, double seconds, uint64_t bytes);

/* Gives the kernel threads of its own. With 0, the default, it shares one thread for each core. */
habicht_status habicht_kernel_set_threads(habicht_kernel *kernel, size_t count);

/* Allows or forbids Get, Put and all other use of files. It is allowed at first. */
habicht_status habicht_kernel_set_file_access(habicht_kernel *kernel, bool allowed);

/* Build expressions, without evaluating them. `args` may be NULL if `count` is 0. */
habicht_status habicht_expr_parse(const char *text, habicht_expr **out);
habicht_status habicht_expr_from_int64(int64_t value, habicht_expr **out);
habicht_status habicht_expr_call(const habicht_expr *head, const habicht_expr *const *args,
                                 size_t count, habicht_expr **out);
void habicht_expr_free(habicht_expr *expr);

/* The text of an expression, in one of the HABICHT_FORMAT_ styles. */
habicht_status habicht_expr_format(const habicht_expr *expr, int format, char **out);

/* The value of an integer that fits. Larger ones are read through habicht_expr_format. */
habicht_status habicht_expr_to_int64(const habicht_expr *expr, int64_t *out);

/* As Length[expr] and expr[[index]]: parts count from 1, and part 0 is the head. */
habicht_status habicht_expr_length(const habicht_expr *expr, size_t *out);
habicht_status habicht_expr_part(const habicht_expr *expr, size_t index, habicht_expr **out);

#ifdef __cplusplus
}
#endif

#endif
