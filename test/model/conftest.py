from description_fixtures import assert_same_chain, refusal, save  # noqa: F401
