"""The real app, in Chromium, on real Neo4j."""

import re
import shutil

import pandas as pd
import pytest
from playwright.sync_api import expect

import outbreakgraph as og


def settled(page):
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()
    expect(page.get_by_test_id("stException")).to_have_count(0)
    expect(page.get_by_text("SyntaxError")).to_have_count(0)
    expect(page.get_by_text("Something went wrong")).to_have_count(0)


def finding(page):
    return page.locator(".finding").first


def choose(page, label, option):
    settled(page)
    page.get_by_role("combobox", name=re.compile(f"{label}$")).click()
    page.keyboard.type(option)
    page.get_by_role("option", name=option).first.click()


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).first.click()
    return download.value.path()


def test_the_main_pages_open_and_lead_with_their_answers(small, app, page):
    page.goto(app)
    expect(finding(page)).to_contain_text("The most exposed: Spain")
    expect(page.get_by_text("Outbreak: flu")).to_be_hidden()
    page.get_by_text("Data, method and assumptions").click()
    expect(page.get_by_text("Outbreak: flu")).to_be_visible()
    for menu, name, text in [
        ("Where to?", "Risk map", "On 22 February 2020, Spain was most at risk"),
        ("From where?", "Place", "Spain ranked 1 among countries"),
        ("What helps?", "What-if", "Add a measure to see"),
        ("Data", "Files and history", "1 outbreak and 1 air network are loaded"),
    ]:
        page.get_by_test_id("stHeader").get_by_text(menu, exact=True).locator(
            "visible=true"
        ).click()
        page.get_by_role("menuitem", name=name, exact=True).click()
        expect(finding(page)).to_contain_text(text)
        settled(page)
        assert finding(page).bounding_box()["y"] < 130
        assert not re.search(r"--[a-z]", page.get_by_test_id("stMain").text_content())


def test_the_day_steps_plays_and_stands_in_the_address(small, app, page):
    page.goto(f"{app}/?date=2020-02-20&indicator=pagerank")
    expect(page.get_by_text("PageRank by airport, 20 February 2020")).to_be_visible()
    page.get_by_role("button", name="Day before").click()
    expect(finding(page)).to_contain_text("19 February")
    expect(page).to_have_url(re.compile("date=2020-02-19"))
    page.get_by_role("button", name="Play").click()
    expect(finding(page)).to_contain_text("22 February")


def test_a_click_on_the_map_opens_that_place(small, app, page):
    page.goto(f"{app}/map")
    expect(page.locator(".choroplethlocation").first).to_be_attached()
    bubble = page.locator(".scattergeo .point").last  # the smallest: Rome
    expect(bubble).to_be_visible()
    settled(page)
    box = bubble.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    expect(page.locator(".hovertext")).to_contain_text("FCO")
    page.mouse.down()
    page.mouse.up()
    expect(finding(page)).to_contain_text("(FCO) ranked 4 among airports")


def test_closing_a_country_changes_the_number_and_the_scenario_travels(small, app, page, write):
    page.goto(f"{app}/what-if?to=country:ESP")
    after = page.get_by_test_id("stMetricValue").nth(1)
    expect(after).to_have_text("0.0850")
    choose(page, "Country", "Italy")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(after).to_have_text("0.0150")
    assert og.read_scenario(downloaded(page, "Save as TOML")) == og.Scenario(close=("country:ITA",))
    page.goto(page.url)
    expect(after).to_have_text("0.0150")
    page.get_by_role("button", name="Open a file").click()
    page.locator("input[type=file]").set_input_files(write("s.toml", 'close = ["airline:AF"]'))
    expect(after).to_have_text("0.0700")


def test_an_empty_database_leads_through_uploads_to_a_first_result(graph, app, page, write):
    page.goto(app)
    expect(finding(page)).to_contain_text("Heard of an outbreak?")
    page.locator("input[type=file]").set_input_files(
        write("flu.csv", "place,date,cases\nItaly,2020-03-01,5")
    )
    expect(page.get_by_text("could be running totals or new counts")).to_be_visible()
    choose(page, "Counts", "Running totals")
    expect(page.get_by_text("Read as 1 row of cases")).to_be_visible()
    assert og.datasets(graph).empty
    page.get_by_role("button", name="Load", exact=True).click()
    expect(page.get_by_text("1 row added")).to_be_visible()
    settled(page)
    page.locator("input[type=file]").set_input_files(write("air.csv", "from,to,pax\nFCO,MAD,100"))
    page.get_by_role("button", name="Load", exact=True).click()
    page.get_by_text("See the risk map").click()
    expect(finding(page)).to_contain_text("Spain was most at risk")


def test_a_headline_gives_a_forecast_and_plays_forward(small, app, page):
    page.goto(f"{app}/imports?start_from=headline")
    page.get_by_role("textbox", name="Where are the cases?").fill("Rome")
    page.keyboard.press("Enter")
    expect(finding(page)).to_contain_text("The most exposed: Spain")
    settled(page)
    page.goto(f"{app}/simulation?start_from=headline&origin_place=Rome&sim_days=30")
    choose(page, "Add a measure", "Screen arrivals")
    settled(page)
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.get_by_text("Screen out 50% everywhere")).to_be_visible()
    page.get_by_role("button", name="Simulate").click()
    expect(finding(page)).to_contain_text("The measures gain", timeout=180_000)
    settled(page)


def test_a_query_runs_downloads_and_cannot_write(small, app, page):
    page.goto(f"{app}/cypher")
    expect(page.get_by_text("Queries only read")).to_be_visible()
    for text, answer in [
        ("MATCH (n) DELETE n", "it writes to the graph"),
        ("RETURN '=1+1' AS cell", "1 row"),
    ]:
        settled(page)
        page.get_by_role("textbox", name="Query").fill(text)
        page.get_by_role("button", name="Run").click()
        expect(page.get_by_text(answer)).to_be_visible()
    assert downloaded(page, "Download CSV").read_text("utf-8-sig") == "cell\n'=1+1\n"
    page.get_by_role("textbox", name="Query").fill("MATCH ({id: 'MXP'})-[r:ROUTE]->() RETURN r")
    page.get_by_role("button", name="Run").click()
    expect(page.locator(".textpoint")).to_have_text(["MXP", "CDG"])


def test_a_new_load_appears_and_a_name_that_holds_html_stays_text(small, app, page, write):
    name = '<img src=x onerror="window.ran=1"> **b** [a](http://a.invalid)'
    page.goto(f"{app}/map")
    expect(finding(page)).to_contain_text("22 February")
    row = name.replace('"', '""')
    airports = f'1,"{row}","{row}","Spain","QQQ",\\N,40.0,-3.0,10,1,"E",\\N,"airport","x"'
    files = [
        write("flu.csv", f'country,province,date,total_cases\nItaly,"{row}",2020-02-22,5'),
        write("airports.dat", airports),
        write("air.csv", "origin,destination,passengers\nFCO,QQQ,90000\nQQQ,FCO,90000"),
    ]
    og.load(small, files)
    for path, where in [
        ("map", "stAlert"),
        ("place?place=airport:QQQ", "stHtml"),
        ("place?place=country:ITA", "stAlert"),
    ]:
        page.goto(f"{app}/{path}")
        expect(
            page.get_by_test_id(where).filter(has_text="<img src=x onerror=").first
        ).to_contain_text("**b** [a](")
        settled(page)
        assert page.locator('img[src="x"], a[href*="a.invalid"]').count() == 0
        assert page.evaluate("window.ran") is None


@pytest.mark.parametrize(
    ("command", "shape"),
    [
        (["risk"], ".choroplethlocation"),
        (["risk", "--by", "source"], ".bars .point"),
        (["communities"], ".scattergeo .point"),
    ],
)
def test_a_plot_file_opens_with_no_network(small, cli, page, tmp_path, command, shape):
    assert cli(*command, "--plot", "figure.html", home=small.home).returncode == 0
    page.goto((tmp_path / "figure.html").as_uri())
    expect(page.locator(shape).first).to_be_attached()


def test_the_best_measures_lead_to_a_briefing(waves, app, page):
    page.goto(f"{app}/measures?budget=0.5")
    expect(finding(page)).to_contain_text("would help")
    expect(page.get_by_text("are assumed to rebook")).to_be_attached()
    settled(page)
    briefing = downloaded(page, "Briefing")
    page.goto(briefing.rename(briefing.with_suffix(".html")).as_uri())
    expect(page.locator(".finding p")).to_have_count(3)
    expect(page.locator(".scattergeo .point").first).to_be_attached()
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) <= 3


def test_a_space_is_fitted_and_its_pairs_download(waves, app, page):
    shutil.rmtree(waves.home / "fits", ignore_errors=True)
    page.goto(f"{app}/space?start=2021-03-01&view=pairs&date=2021-03-03")
    page.get_by_role("button", name="Fit", exact=True).click()
    expect(finding(page)).to_contain_text("closest together", timeout=180_000)
    settled(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").last.click()
    pairs = og.space(waves, fit=og.fits(waves)["id"].item(), date="2021-03-03").pairs
    assert pd.read_csv(download.value.path())["distance"].tolist() == pytest.approx(
        pairs["distance"].tolist()
    )
    page.goto(f"{app}/space?view=distances")
    expect(page.get_by_text("Distances among the five most affected").first).to_be_visible()
    settled(page)
