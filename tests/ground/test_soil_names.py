import pytest

import gmcore as gm

NAMES = {
    "clay": "砂質シルト|礫混じり粘土|sandy clay|有機質土|ローム|CLAY, sandy|clay fill|粘性土(盛土)|盛土(シルト)|"
    "Silt with sand and gravel|高有機質土(腐植土)|岩片混じり粘土|未固結シルト|peat|泥炭",
    "sand": "シルト質砂|silty SAND with gravel|sand with silt|まさ土|しらす|"
    "埋土（砂）|礫混り砂質土|火山灰質砂|SAND, some clay",
    "gravel": "粘土混じり砂礫|sandy GRAVEL|粘土質礫質土|玉石|転石|砂利|rock fill|cobbles",
    "rock": "泥岩|mudstone|風化花崗岩|固結シルト|土丹|weathered granite|砂質泥岩|Sandstone|チャート|凝灰角礫岩|bedrock",
    "fill": "盛土|埋土|表土|Fill|topsoil",
    None: "|不明|concrete",
}


@pytest.mark.parametrize(("name", "soil"), [(name, soil) for soil, names in NAMES.items() for name in names.split("|")])
def test_the_main_soil(name, soil):
    assert gm.ground.main_soil(name) == soil
