// Planes are dealt in rounds, one to each CRTC that wants another, so none ends with two more than
// one that goes short. In each round those that hold a plane go first and keep it, so a tie moves
// nothing. A plane that is dealt away from its holder is available to neither: the holder's next
// frame lets it go, and it passes on after that flip. What nobody was dealt goes to whoever asks.
#include "compositor/display/kms/plane_sharing.h"

static bool is_short(const struct kms_claim *claim, int round) {
	return claim->wanted > round && __builtin_popcountll(claim->dealt) == round;
}

// Deals each claim that is short a plane from `among`, which it must hold if `held` is set.
static void deal(struct kms_claim *const *claims, size_t count, int round, plane_set *undealt,
	plane_set among, bool held) {
	for (size_t i = 0; i < count; i++) {
		struct kms_claim *claim = claims[i];
		plane_set choice = *undealt & among & (held ? claim->held : claim->reachable);
		if (choice && is_short(claim, round)) {
			claim->dealt |= plane_bit(plane_set_first(choice));
			*undealt &= ~claim->dealt;
		}
	}
}

void kms_share(struct kms_claim *const *claims, size_t count) {
	plane_set reachable = 0, shared = 0, held = 0;
	int rounds = 0;
	for (size_t i = 0; i < count; i++) {
		shared |= reachable & claims[i]->reachable;
		reachable |= claims[i]->reachable;
		held |= claims[i]->held;
		rounds = claims[i]->wanted > rounds ? claims[i]->wanted : rounds;
		claims[i]->dealt = 0;
	}
	plane_set undealt = reachable;
	for (int round = 0; round < rounds; round++) {
		deal(claims, count, round, &undealt, ~shared, false);
		deal(claims, count, round, &undealt, shared, true);
		deal(claims, count, round, &undealt, ~held, false);
		deal(claims, count, round, &undealt, held, false);
	}
	for (size_t i = 0; i < count; i++) {
		struct kms_claim *claim = claims[i];
		claim->available = claim->reachable & (claim->dealt | undealt) & (claim->held | ~held);
	}
}
