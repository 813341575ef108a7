# Solves for each k and seed, and reports on the trade-off: make -j 4 KS='3 4 5' SEEDS='1 2'
KS = 2 3 4 5 6 7 8 9 10
SEEDS = 1 2 3
INPUT = customers.tsv
SOLVER = capclust --model centroid --effort 0.1

export PATH := $(PATH):$(CURDIR)/../../bin
RUNS = $(foreach k,$(KS),$(foreach seed,$(SEEDS),out/runs/$(k)-$(seed).tsv))
word_of = $(word $(1),$(subst -, ,$*))

.DELETE_ON_ERROR:
.PHONY: clean always

out/report.html: out/ranks.tsv
	planreport --title 'How many depots?' --output $@ $<

out/ranks.tsv: $(RUNS) out/runs.stamp
	pareto --rank $(RUNS) >$@

# One thread for each, as make runs several. Status 1, no plan for this k, is a result too.
out/runs/%.tsv: $(INPUT) out/solver.stamp
	$(SOLVER) -j 1 -k $(call word_of,1) -s $(call word_of,2) --plan out/runs/$*.plan -p summary \
		$(INPUT) >$@.new || [ $$? = 1 ]
	awk '{ print $$0 "\t" (NR == 1 ? "seed" : $(call word_of,2)) }' $@.new >$@
	@rm $@.new

# A stamp changes only when its text does, so that new settings count as a change.
out/runs.stamp: export TEXT = $(RUNS)
out/solver.stamp: export TEXT = $(SOLVER) $(INPUT)
out/runs.stamp out/solver.stamp: always
	@mkdir -p out/runs
	@echo "$$TEXT" | cmp -s - $@ || echo "$$TEXT" >$@

clean:
	rm -rf out
