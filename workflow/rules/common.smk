from meanlength.pipeline.engine import Run, any_of, step_command
from meanlength.provenance.records import record_path as record

RUN = Run(workflow, config)
PLAN = RUN.plan
after = RUN.after
STEP = step_command()
ENVIRONMENT = "../../envs/environment.yaml"


report: "../report/workflow.rst"


wildcard_constraints:
    stock=any_of(PLAN.stocks),
    complex=any_of(PLAN.complexes),
    study="[a-z-]+",
    chunk=r"\d+-\d+",
    sha256="[0-9a-f]{64}",


onstart:
    RUN.started()


onsuccess:
    RUN.ended()


onerror:
    RUN.ended()
