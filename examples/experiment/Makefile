# Solves for each effort, k and seed, and compares the runs: make -j 4 KS='3 4 5' SEEDS='1 2'
EFFORTS = 0.001 0.1
KS = 2 3 4 5 6 7 8 9 10
SEEDS = 1 2 3
INPUT = customers.tsv
SOLVER = capclust --model centroid

export PATH := $(PATH):$(CURDIR)/../../bin
RUNS = $(foreach effort,$(EFFORTS),$(foreach k,$(KS),$(SEEDS:%=out/runs/$(effort)-$(k)-%.tsv)))
word_of = $(word $(1),$(subst -, ,$*))

.DELETE_ON_ERROR:
.PHONY: clean always

out/report.html: $(RUNS) out/runs.stamp
	cat $(RUNS) | planreport --series effort --title 'How many depots?' --output $@

# One thread for each, as make runs several. Status 1, no plan for this k, is a result too.
out/runs/%.tsv: $(INPUT) out/solver.stamp
	$(SOLVER) -j 1 --effort $(call word_of,1) -k $(call word_of,2) -s $(call word_of,3) \
		--tag effort=$(call word_of,1) --tag seed=$(call word_of,3) \
		--summary $@ $(INPUT) >out/runs/$*.plan || [ $$? = 1 ]

# A stamp changes only when its text does, so that new settings count as a change.
out/runs.stamp: export TEXT = $(RUNS)
out/solver.stamp: export TEXT = $(SOLVER) $(INPUT)
out/runs.stamp out/solver.stamp: always
	@mkdir -p out/runs
	@echo "$$TEXT" | cmp -s - $@ || echo "$$TEXT" >$@

clean:
	rm -rf out
