#include "common/wire/socket.h"
#include "tests/common/wire/rig.h"

TestSuite(connection, .init = rig_open, .fini = rig_close);

static void connect_factory(unsigned heartbeat_ms)
{
    rig_listen(rig_ipc(), heartbeat_ms);
    rig_dial(0, ROLE_FACTORY, "F1", NULL);
    await_entry(rig.told[0], "up mediator;");
}

static zsock_t *bare_caller_as(const char *hello)
{
    zsock_t *caller = rig_bare_caller(NULL);
    zstr_sendx(caller, "HELLO", hello, NULL);
    rig_expect(caller, "WELCOME");
    return caller;
}

Test(connection, the_caller_may_start_first_and_its_last_words_precede_down)
{
    rig_dial(0, ROLE_FACTORY, "Werk Süd", NULL);
    cr_assert_eq(dialer_send(rig.dialers[0], TEXT("early")), SEND_GONE);
    rig_listen(rig_ipc(), 0);
    await_entry(rig.told[0], "up mediator;");
    cr_assert_eq(listener_send(rig.listener, rig.heard.peer, TEXT("")), SEND_QUEUED);
    await_entry(rig.told[0], "said ;");
    cr_assert_eq(dialer_send(rig.dialers[0], TEXT("bye")), SEND_QUEUED);
    g_clear_pointer(&rig.dialers[0], dialer_free);
    await_entry(rig.heard, "down");
    cr_assert_str_eq(rig.heard.text->str, "up factory Werk Süd;said bye;down factory Werk Süd;");
    cr_assert_eq(listener_send(rig.listener, rig.heard.peer, TEXT("late")), SEND_GONE);
}

Test(connection, a_caller_hears_the_last_words_and_returns_after_a_restart)
{
    connect_factory(0);
    listener_send(rig.listener, rig.heard.peer, TEXT("bye"));
    listener_free(rig.listener);
    await_entry(rig.told[0], "up mediator;said bye;down mediator;");
    rig_listen(rig_ipc(), 0);
    await_entry(rig.told[0], "down mediator;up mediator;");
}

Test(connection, a_socket_path_may_be_longer_than_the_kernel_takes)
{
    g_autofree char *name = g_strnfill(200, 'd');
    g_mkdir_with_parents(scratch_path(name), 0700);
    g_autofree char *address = g_strdup_printf("ipc://%s/m.sock", scratch_path(name));
    rig_listen(address, 0);
    rig_dial(0, ROLE_PLANNER, "ann", NULL);
    await_entry(rig.heard, "up planner ann;");
}

Test(connection, a_router_reports_each_message_that_it_cannot_queue)
{
    static const uint8_t message[256];
    rig_listen(rig_ipc(), 20);
    zsock_t *deaf = bare_caller_as("1 viewer deaf");
    int queued = 0;
    enum send_result result;
    while ((result = listener_send(rig.listener, rig.heard.peer, message, sizeof message)) ==
           SEND_QUEUED)
        cr_assert_lt(++queued, 2 * SEND_QUEUE_LIMIT);
    cr_assert_eq(result, SEND_FULL);
    await_entry(rig.heard, "down viewer deaf;");

    /* All that was said to be queued arrives, and then the news that the rest will not. */
    for (int i = 0; i < queued; i++) {
        char *word, *body;
        zstr_recvx(deaf, &word, &body, NULL);
        i -= streq(word, "PING");
        cr_assert(streq(word, "PING") || streq(word, "DATA"));
        free(word);
        free(body);
    }
    rig_expect(deaf, "RESET");
    zsock_destroy(&deaf);
}

Test(connection, a_silent_agent_is_down_but_a_silent_person_is_not)
{
    rig_listen(rig_ipc(), 10);
    zsock_t *person = bare_caller_as("1 planner ann");
    zsock_t *agent = bare_caller_as("1 orders orders");
    rig_expect(agent, "RESET it does not answer");
    await_entry(rig.heard, "down");
    cr_assert_str_eq(rig.heard.text->str, "up planner ann;up orders;down orders;");
    zsock_destroy(&agent);
    zsock_destroy(&person);
}

Test(connection, a_dialer_answers_pings_and_leaves_a_silent_listener)
{
    zsock_t *router = zsock_new(ZMQ_ROUTER);
    zsock_bind(router, "%s", rig_ipc());
    rig_dial(0, ROLE_ORDERS, NULL, NULL);
    zframe_t *route;
    g_autofree char *hello = NULL, *claim = NULL, *pong = NULL;
    zsock_recv(router, "fss", &route, &hello, &claim);
    cr_assert_str_eq(claim, "1 orders orders");
    zsock_send(router, "fss", route, "PING", "");
    zsock_send(router, "fss", route, "WELCOME", "10 mediator mediator");
    run_until(zsock_events(router) & ZMQ_POLLIN);
    zsock_recv(router, "fs", NULL, &pong);
    cr_assert_str_eq(pong, "PONG");
    await_entry(rig.told[0], "up mediator;down mediator;");
    zframe_destroy(&route);
    zsock_destroy(&router);
}

Test(connection, one_of_two_agents_of_one_name_can_be_hung_up_on)
{
    connect_factory(0);
    uint64_t first = rig.heard.peer;
    rig_dial(1, ROLE_FACTORY, "F1", NULL);
    await_entry(rig.heard, "up factory F1;up factory F1;");
    listener_hang_up(rig.listener, first, "the name is taken");
    await_entry(rig.told[0], "down mediator;refused the name is taken;");
    await_entry(rig.heard, "up factory F1;up factory F1;down factory F1;");
    cr_assert_eq(listener_send(rig.listener, rig.heard.peer, TEXT("hello")), SEND_QUEUED);
}

Test(connection, each_malformed_packet_is_answered_and_the_listener_goes_on)
{
    static const char *const cases[][3] = {
        {"DATA", "too soon", "RESET say HELLO first"},
        {"HELLO", "", "REFUSED a HELLO is"},
        {"HELLO", "1 king F1", "REFUSED a HELLO is"},
        {"HELLO", "1 orders F1", "REFUSED a HELLO is"},
        {"HELLO", "1 factory \xff", "REFUSED a HELLO is"},
        {"HELLO", "2 factory F1", "REFUSED this end speaks wire version 1, not 2"},
        {"HELLO", "1 mediator mediator", "REFUSED the mediator role"},
        {"HELLO", NULL, "REFUSED expected two frames"},
        {"HELLO", "1 factory F1", "WELCOME 5000 mediator mediator"},
        {"WELCOME", "", "REFUSED expected two frames"},
    };
    rig_listen(rig_ipc(), 0);
    zsock_t *caller = rig_bare_caller(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        zstr_sendx(caller, cases[i][0], cases[i][1], NULL);
        rig_expect(caller, cases[i][2]);
    }
    await_entry(rig.heard, "down");
    cr_assert_str_eq(rig.heard.text->str, "up factory F1;down factory F1;");
    zsock_destroy(&caller);
}

Test(connection, an_oversized_message_is_neither_sent_nor_taken)
{
    size_t far_over = MESSAGE_SIZE_LIMIT + (2 << 20);
    g_autofree uint8_t *large = g_malloc0(far_over);
    connect_factory(0);
    cr_assert_eq(dialer_send(rig.dialers[0], large, MESSAGE_SIZE_LIMIT + 1), SEND_TOO_LARGE);

    zsock_t *caller = bare_caller_as("1 planner near");
    zsock_send(caller, "sb", "DATA", large, (size_t)MESSAGE_SIZE_LIMIT + 1);
    rig_expect(caller, "REFUSED the message is over the limit");
    zsock_destroy(&caller);
    caller = bare_caller_as("1 planner far");
    zsock_send(caller, "sb", "DATA", large, far_over);
    await_entry(rig.heard, "down planner far;");
    zsock_destroy(&caller);

    dialer_send(rig.dialers[0], TEXT("still here"));
    await_entry(rig.heard, "said still here;");
    cr_assert_eq(rig.heard.messages, 1);
}
