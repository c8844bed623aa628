/* The routes about whoever calls. */
#include "console/api/api.h"

void api_get_account(struct call *call)
{
    const struct account *account = call->account;
    call_reply_json(call, MHD_HTTP_OK,
                    json_pack("{ss? ss ss?}", "name", account->name, "role",
                              account_role_name(account->role), "factory", account->factory));
}

/* The guard, which gave the cookie, takes it back. */
void api_post_sign_out(struct call *call)
{
    call->signs_out = true;
    call_reply_json(call, MHD_HTTP_OK, json_object());
}
