#include <criterion/criterion.h>
#include <math.h>
#include <stdalign.h>

#include "common/model/commitments.h"
#include "common/model/cost.h"
#include "common/model/name_set.h"
#include "common/model/validate.h"
#include "tests/support/program.h"

static Arena *arena;

static void open_arena(void)
{
    arena = arena_new();
}

static void close_arena(void)
{
    arena_free(arena);
}

TestSuite(model, .init = open_arena, .fini = close_arena);

Test(model, an_arena_gives_zeroed_aligned_pieces_of_any_size)
{
    for (size_t size = 1; size < 3000000; size = size * 3 + 1) {
        char *piece = arena_alloc(arena, size);
        cr_assert_eq((uintptr_t)piece % alignof(max_align_t), 0);
        cr_assert(!piece[0] && !piece[size - 1]);
        memset(piece, 1, size);
    }
}

Test(model, a_repeated_field_grows_and_survives_a_copy)
{
    Entente__Downtime *downtime = NEW(arena, downtime);
    for (int i = 0; i < 1000; i++)
        ADD(arena, downtime, spans, span)->to = i;
    const Entente__Downtime *copy = message_copy(arena, downtime);
    cr_assert_eq(copy->n_spans, 1000);
    EACH (const Entente__Span, span, copy, spans)
        cr_assert_eq(span->to, (int64_t)span_index);
}

Test(model, each_can_break_and_continue)
{
    const char *words[] = {"a", "skip", "b", "stop", "c"};
    g_autoptr(GString) seen = g_string_new(NULL);
    EACH_OF (const char, word, words, G_N_ELEMENTS(words)) {
        if (g_str_equal(word, "skip"))
            continue;
        if (g_str_equal(word, "stop"))
            break;
        g_string_append(seen, word);
    }
    cr_assert_str_eq(seen->str, "ab");
}

Test(model, a_name_set_keeps_the_first_spelling)
{
    struct name_set *set = name_set_new(arena);
    cr_assert(name_set_add(set, name_intern("Saw")));
    cr_assert_not(name_set_add(set, name_intern("SAW")));
    cr_assert_eq(set->names->len, 1);
    cr_assert_str_eq(set->names->pdata[0], "Saw");
}

Test(model, prices_are_exact_past_64_bits)
{
    cg_price price = price_once(LIMIT_DECIMAL, LIMIT_TICKS) + 1;
    cr_assert(exact_from_message(exact_to_message(arena, price)) == price);
    cr_assert_eq(price_to_money(price_times(3 * DECIMAL_ONE, NEW(arena, constraint)) * 90, 60),
                 4.5);
    cr_assert_eq(price_to_money(price_once(3 * DECIMAL_ONE, 60), 60), 3);
}

static struct job *random_job(GRand *random)
{
    const char *order = name_intern(arena_printf(arena, "O%d", g_rand_int_range(random, 0, 12)));
    int count = g_rand_int_range(random, 0, 4);
    struct job *job = job_new(arena, order, count);
    while (job->count < count) {
        const char *resource = arena_printf(arena, "R%d", g_rand_int_range(random, 0, 3));
        struct booking *booking = &job->bookings[job->count];
        *booking = booking_blank(job, count - job->count);
        booking->resource = name_intern(resource);
        booking->end = g_rand_int_range(random, 0, 99);
        for (int role = g_rand_int_range(random, 0, 3); role > 0; role--)
            booking_assign(arena, booking, name_intern(arena_printf(arena, "role %d", role)),
                           name_intern(arena_printf(arena, "R%d", g_rand_int_range(random, 0, 3))));
        job->count++;
    }
    job->deleted = g_rand_int_range(random, 0, 4) == 0;
    job_tidy(job);
    return job_copy(NULL, job, 0);
}

Test(model, commitments_agree_by_order_and_by_resource)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    struct commitments *plan = commitments_new();
    for (int round = 0; round < 500; round++) {
        commitments_put(plan, random_job(random));
        size_t by_order = 0, by_resource = 0, holds = 0;
        EACH_IN (const struct job, job, commitments_jobs(plan)) {
            cr_assert_eq(commitments_job(plan, job->order), job);
            cr_assert(job_equal(job, job_from_message(arena, job_to_message(arena, job))));
            JOB_FOREACH (booking, job) {
                struct name_set *held = name_set_new(arena);
                EACH_HELD (resource, booking) {
                    cr_assert(g_ptr_array_find((GPtrArray *)commitments_on(plan, resource), booking,
                                               NULL));
                    holds += name_set_add(held, resource);
                }
            }
            by_order += job->count;
        }
        for (int r = 0; r < 3; r++)
            by_resource += commitments_on(plan, name_intern(arena_printf(arena, "R%d", r)))->len;
        cr_assert_eq(holds, by_resource);
        cr_assert_eq(by_order, commitments_booking_count(plan));
    }
    commitments_free(plan);
}

Test(model, of_the_past_only_the_last_work_is_relevant)
{
    static const struct cg_span spans[] = {{7, 9}, {0, 2}, {2, 4}, {4, 4}, {4, 7}};
    struct job *job = job_new(arena, name_intern("O"), G_N_ELEMENTS(spans));
    GPtrArray *bookings = arena_list(arena);
    for (size_t i = 0; i < G_N_ELEMENTS(spans); i++) {
        job->bookings[i] = (struct booking){.job = job, .start = spans[i].from, .end = spans[i].to};
        g_ptr_array_add(bookings, &job->bookings[i]);
    }
    bookings_keep_relevant(bookings, 5);
    cr_assert_eq(bookings->len, 3);
    cr_assert_eq(bookings->pdata[0], &job->bookings[2]);
    cr_assert_eq(bookings->pdata[2], &job->bookings[0]);
}

static Entente__ProductFacts__Step *add_step(Entente__ProductFacts *product, uint32_t after)
{
    Entente__ProductFacts__Step *step = ADD(arena, product, steps, product_facts__step);
    step->step = (int64_t)product->n_steps;
    ADD(arena, step, ways, product_facts__way)->resource = lent("Saw");
    APPEND(arena, step, after, after);
    return step;
}

Test(model, a_routing_is_checked_however_deep_it_lies)
{
    Entente__Answer *answer = NEW(arena, answer);
    Entente__ProductFacts *product = ADD(arena, answer, products, product_facts);
    Entente__ProductFacts__Step *first = add_step(product, 1);
    assert_contains(message_fault(arena, answer), "follows one that there is not");
    add_step(product, 0);
    assert_contains(message_fault(arena, answer), "cycle");
    first->n_after = 0;
    cr_assert_null(message_fault(arena, answer));
    first->ways[0]->duration = -1;
    assert_contains(message_fault(arena, answer), "duration is out of range");
}

Test(model, text_and_numbers_are_checked)
{
    Entente__Submit *event = NEW(arena, submit);
    assert_contains(message_fault(arena, event), "needs an id");
    event->id = lent("\xff");
    assert_contains(message_fault(arena, event), "Submit.id");
    event->id = lent("ok");
    event->options = NEW(arena, search_options);
    cr_assert_null(message_fault(arena, event));
    event->options->time_limit = NAN;
    assert_contains(message_fault(arena, event), "time_limit");
}
