// CRTCs that compose and flip in any order, over overlays that any of them may reach.
#include "compositor/display/kms/plane_sharing.h"

#include "tests/unit/unit.h"

#define CRTCS 4
#define OVERLAYS 8

struct card {
	struct kms_claim claims[CRTCS];
	plane_set lit[CRTCS], outgoing[CRTCS];
};

static void share(struct card *card) {
	struct kms_claim *claims[CRTCS];
	for (int i = 0; i < CRTCS; i++) {
		card->claims[i].held = card->lit[i] | card->outgoing[i];
		claims[i] = &card->claims[i];
	}
	kms_share(claims, CRTCS);
	for (int i = 0; i < CRTCS; i++) {
		assert_false(card->claims[i].available & ~card->claims[i].reachable);
		for (int other = 0; other < CRTCS; other++) {
			assert_true(other == i || !(card->claims[i].available & card->claims[other].held));
		}
	}
}

static int count(plane_set planes) {
	return __builtin_popcountll(planes);
}

static void compose(struct card *card, int index) {
	const struct kms_claim *claim = &card->claims[index];
	plane_set used = 0;
	for (plane_set rest = claim->available; rest && count(used) < claim->wanted; rest &= rest - 1) {
		used |= plane_bit(plane_set_first(rest));
	}
	card->outgoing[index] = card->lit[index];
	card->lit[index] = used;
	share(card);
}

static void flip(struct card *card, int index) {
	card->outgoing[index] = 0;
	share(card);
}

// True if no plane changed hands.
static bool run_frames(struct card *card) {
	bool same = true;
	for (int i = 0; i < CRTCS; i++) {
		plane_set before = card->lit[i];
		compose(card, i);
		flip(card, i);
		same &= before == card->lit[i];
	}
	return same;
}

static void stir(struct card *card, uint64_t *seed) {
	for (int step = 0; step < 40; step++) {
		int index = random_int(seed, 0, CRTCS - 1);
		if (random_int(seed, 0, 2) == 0) {
			card->claims[index].wanted = random_int(seed, 0, 6);
			share(card);
		} else {
			(card->outgoing[index] ? flip : compose)(card, index);
		}
	}
}

static void settle(struct card *card) {
	for (int i = 0; i < CRTCS; i++) {
		flip(card, i);
	}
	int frames = 0;
	while (!run_frames(card)) {
		assert_true(++frames < 2 * OVERLAYS);
	}
}

static void a_pool_settles_into_fair_shares(void **state) {
	for (uint64_t round = 0; round < 5000; round++) {
		uint64_t seed = round;
		struct card card = {0};
		plane_set pool = plane_bit(random_int(&seed, 1, OVERLAYS)) - 1, used = 0;
		for (int i = 0; i < CRTCS; i++) {
			card.claims[i].reachable = pool;
		}
		stir(&card, &seed);
		settle(&card);
		for (int i = 0; i < CRTCS; i++) {
			used |= card.lit[i];
		}
		for (int i = 0; i < CRTCS; i++) {
			for (int other = 0; count(card.lit[i]) < card.claims[i].wanted && other < CRTCS;
				other++) {
				assert_int_equal(used, pool);
				assert_true(count(card.lit[other]) <= count(card.lit[i]) + 1);
			}
		}
	}
}

static void any_wiring_settles_with_no_plane_idle_that_is_wanted(void **state) {
	for (uint64_t round = 0; round < 5000; round++) {
		uint64_t seed = round;
		struct card card = {0};
		for (int i = 0; i < CRTCS; i++) {
			card.claims[i].reachable = random_int(&seed, 0, (1 << OVERLAYS) - 1);
		}
		stir(&card, &seed);
		settle(&card);
		plane_set used = card.lit[0] | card.lit[1] | card.lit[2] | card.lit[3];
		for (int i = 0; i < CRTCS; i++) {
			assert_true(
				count(card.lit[i]) == card.claims[i].wanted || !(card.claims[i].reachable & ~used));
		}
	}
}

UNIT_MAIN(cmocka_unit_test(a_pool_settles_into_fair_shares),
	cmocka_unit_test(any_wiring_settles_with_no_plane_idle_that_is_wanted))
