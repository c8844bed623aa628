#include "common/wire/keyring.h"
#include "common/wire/socket.h"
#include "tests/common/wire/rig.h"

static struct key *factory_key;

static void set_up(void)
{
    rig_open();
    factory_key =
        keyring_issue(scratch_path("keys"), ROLE_FACTORY, "F1", scratch_path("F1.key"), NULL);
    rig_listen("tcp://127.0.0.1:*", 0);
}

TestSuite(security, .init = set_up, .fini = rig_close);

static void assert_refused(enum role role, const char *name, const char *key, const char *reason)
{
    g_string_truncate(rig.told[0].text, 0);
    rig_dial(0, role, name, scratch_path(key));
    await_entry(rig.told[0], "refused");
    assert_contains(rig.told[0].text->str, reason);
    cr_assert_str_empty(rig.heard.text->str);
    g_clear_pointer(&rig.dialers[0], dialer_free);
}

Test(security, a_key_admits_its_holder_under_the_name_that_it_carries)
{
    rig_dial(0, ROLE_PLANNER, NULL, scratch_path("F1.key"));
    await_entry(rig.told[0], "up mediator;");
    dialer_send(rig.dialers[0], TEXT("hello"));
    await_entry(rig.heard, "up factory F1;said hello;");
    g_clear_pointer(&rig.dialers[0], dialer_free);
    await_entry(rig.heard, "down factory F1;");
}

Test(security, neither_end_uses_tcp_without_a_key_or_any_other_open_transport)
{
    for (const char *const *address =
             ARGUMENTS(rig.address, "ipc://@entente-test", "ws://127.0.0.1:1", "", "ipc://");
         *address; address++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(address_new(*address, false, &error));
        assert_contains(error->message, *address);
    }
}

Test(security, a_caller_with_no_key_is_hung_up_on)
{
    zsock_t *caller = zsock_new(ZMQ_DEALER), *monitor = zsock_new(ZMQ_PAIR);
    zmq_socket_monitor(zsock_resolve(caller), "inproc://stranger", ZMQ_EVENT_DISCONNECTED);
    zsock_connect(monitor, "inproc://stranger");
    zsock_connect(caller, "%s", rig.address);
    zsock_set_sndtimeo(caller, 0);
    zstr_sendx(caller, "HELLO", "1 factory F1", NULL);
    run_until(zsock_events(monitor) & ZMQ_POLLIN);
    cr_assert_str_empty(rig.heard.text->str);
    zmq_socket_monitor(zsock_resolve(caller), NULL, 0);
    zsock_destroy(&monitor);
    zsock_destroy(&caller);
}

Test(security, a_key_that_was_never_issued_is_refused)
{
    struct key *own_make = key_generate(ROLE_FACTORY, "F1", factory_key->mediator, NULL);
    key_save(own_make, scratch_path("own.key"), true, NULL);
    key_free(own_make);
    assert_refused(ROLE_FACTORY, "F1", "own.key", "unknown there");
}

Test(security, a_key_for_another_mediator_is_refused)
{
    key_free(keyring_issue(scratch_path("other"), ROLE_FACTORY, "F1", scratch_path("o.key"), NULL));
    assert_refused(ROLE_FACTORY, "F1", "o.key", "another mediator");
}

Test(security, a_forged_name_or_role_is_refused)
{
    assert_refused(ROLE_FACTORY, "F2", "F1.key", "that of factory F1, not of factory F2");
    assert_refused(ROLE_PLANNER, "F1", "F1.key", "that of factory F1, not of planner F1");
}

Test(security, a_forger_does_not_displace_the_true_holder)
{
    key_free(keyring_issue(scratch_path("keys"), ROLE_FACTORY, "F2", scratch_path("F2.key"), NULL));
    rig_dial(0, ROLE_FACTORY, "F1", scratch_path("F1.key"));
    await_entry(rig.heard, "up factory F1;");
    zsock_t *forger = rig_bare_caller(scratch_path("F2.key"));
    zstr_sendx(forger, "HELLO", "1 factory F1", NULL);
    rig_expect(forger, "REFUSED");
    zstr_sendx(forger, "DATA", "forged", NULL);
    rig_expect(forger, "RESET");
    cr_assert_str_eq(rig.heard.text->str, "up factory F1;");
    zsock_destroy(&forger);
}

Test(security, a_revoked_key_is_refused)
{
    cr_assert(keyring_revoke(scratch_path("keys"), factory_key, NULL));
    assert_refused(ROLE_FACTORY, "F1", "F1.key", "revoked");
}

static void connect_and_revoke(void)
{
    rig_dial(0, ROLE_FACTORY, "F1", scratch_path("F1.key"));
    await_entry(rig.told[0], "up mediator;");
    cr_assert(keyring_revoke(scratch_path("keys"), factory_key, NULL));
}

Test(security, revocation_stops_the_very_next_message_in)
{
    connect_and_revoke();
    dialer_send(rig.dialers[0], TEXT("after"));
    await_entry(rig.told[0], "down mediator;refused the key has been revoked;");
    await_entry(rig.heard, "up factory F1;down factory F1;");
}

Test(security, revocation_stops_the_very_next_message_out)
{
    connect_and_revoke();
    cr_assert_eq(listener_send(rig.listener, rig.heard.peer, TEXT("secret")), SEND_GONE);
    await_entry(rig.told[0], "up mediator;down mediator;refused");
}
