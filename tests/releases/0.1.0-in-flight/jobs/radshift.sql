BEGIN TRANSACTION;
CREATE TABLE absences (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	reported_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT absences_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT absences_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "absences" VALUES(1,'ward',4,'2027-01-11 12:00:00.000000','2027-01-11','2027-01-11',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(2,'ward',6,'2027-01-11 12:00:00.000000','2027-01-12','2027-01-12',NULL,NULL,NULL);
CREATE TABLE actuals (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT actuals_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT actuals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT actuals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE audit (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	what VARCHAR NOT NULL, 
	approved_by VARCHAR NOT NULL, 
	CONSTRAINT audit_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "audit" VALUES(1,'ward','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Fri Jan 15','');
INSERT INTO "audit" VALUES(2,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Mon Jan 11','');
INSERT INTO "audit" VALUES(3,'ward','2027-01-11 12:00:00.000000','Hana Ito','Rejected: Proposed repair, Mon Jan 11','');
INSERT INTO "audit" VALUES(4,'ward','2027-01-11 12:00:00.000000','Hana Ito','Offered Neuro on Mon Jan 11','');
INSERT INTO "audit" VALUES(5,'ward','2027-01-11 12:00:00.000000','Ben Ode','Asked: leave, Thu Jan 14','');
INSERT INTO "audit" VALUES(6,'ward','2027-01-11 12:00:00.000000','Cara Lind','Cara Lind is out Tue Jan 12','');
CREATE TABLE closures (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	scanner VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT closures_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE departments (
	"key" VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	directory VARCHAR NOT NULL, 
	digest VARCHAR NOT NULL, 
	files BLOB NOT NULL, 
	refused_digest VARCHAR, 
	address VARCHAR NOT NULL, 
	CONSTRAINT departments_key PRIMARY KEY ("key")
);
INSERT INTO "departments" VALUES('ward','Ward','/var/lib/radshift/ward','094705a32b81a9bfbde01eb951ebd4abad0e40641d33889ce4fcdcacbce4bb95',X'504B0304140000000800CA1C955DF1EE810D290100007D0200000F0000006465706172746D656E742E746F6D6CB551C14EC3300CBDE72BAC709DC6BA1D40200E63E238D88DC3D48369DC355A9314275155BE1EB79BA609AE2045719E1DBFF7E2DCC01A0C75C8C9914F101DB62D900FF9D0400AC0843178C08F90D31CDE7C3BC0DA23A037B041C6B16EC0A173E1C0E8E223BCB4166C84288C3457756087099EA0501E1DC941BF231BAD9275F415FC94593B625BE1EDA691FD10B452FBBDC96928CB4BD32B659682C1210ADC6B17BC9E814E99C6D093995093C750B3D5A58A499E247717F70F8B852C4562597CDC9DE16F8DE760867F96D88E83FA138DE519327D66CB74A2DB9EFFA16B06691579CE2D5DC9EF28742D411FF8087D434C901A1AA063AA89B53ADA895B9F30F98AB4AA429B9D3FD1EF2E792846875778F903AF44BF0A314D8DC50C963358952A881CF7368E660A998FFA06504B0304140000000800CA1C955D4E6BEEA4B40000004B0100000900000073746166662E637376758F516A02311884DF738A1C60106D2FA0B61685AA656FF07733BA8124FF1277C5F5F44DD93EE842DF66E0E31BE62091D844F1019506622F31EA394BDB0CF8CA3C3133D5B48BC7F2F2585ECD5692D85DA7684A58F226B10D9C693EA36E3C4F980330C728D9561C788196F81FF6CEABAD44E1787D421CDBBE1B466655E6AADEDF319DC30207F659C713306B267B74C437D33337C75ADD50546F92C57EFAE4509734958D1A984DF0F6436F60F053CFDFE0AFCEFC00504B01021403140000000800CA1C955DF1EE810D290100007D0200000F00000000000000000000008001000000006465706172746D656E742E746F6D6C504B01021403140000000800CA1C955D4E6BEEA4B40000004B01000009000000000000000000000080015601000073746166662E637376504B0506000000000200020074000000310200000000',NULL,'http://127.0.0.1:33515');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	payload JSON NOT NULL, 
	attempts INTEGER NOT NULL, 
	stop BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT jobs_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "jobs" VALUES(3,'ward','advice','ExplainMove','ExplainMove(asker=1, proposal=1, move=0)','{"asker": 1, "proposal": 1, "move": 0}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(4,'ward','advice','ListTakers','ListTakers(asker=1, offer=1)','{"asker": 1, "offer": 1}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(5,'ward','advice','WeighLeave','WeighLeave(request=1)','{"request": 1}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(6,'ward','advice','ListSwaps','ListSwaps(asker=5, day=datetime.date(2027, 1, 15), duty=''Body'', colleague=None)','{"asker": 5, "day": "2027-01-15", "duty": "Body"}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(7,'ward','advice','InspectUpload','InspectUpload(asker=1, filename=''staff.csv'', url=''http://127.0.0.1:33589/files/F00000023'')','{"asker": 1, "filename": "staff.csv", "url": "http://127.0.0.1:33589/files/F00000023"}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(8,'ward','advice','UseUpload','UseUpload(asker=1, upload=1)','{"asker": 1, "upload": 1}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(9,'ward','repair','Ask','repair 2027-01-11 None','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(10,'ward','repair','Ask','pin 2027-01-11 Assignment(day=datetime.date(2027, 1, 13), duty=''Mammo'', name=''Ana Ruiz'')','{"kind": "pin", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito asks that Ana Ruiz is pinned to Mammo on Wed Jan 13.", "author": 1, "pin": ["2027-01-13", "Mammo", "Ana Ruiz"]}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(11,'ward','plan','Ask','plan 2027-01-18 None','{"kind": "plan", "start": "2027-01-18", "end": "2027-01-24", "author": 1}',0,0,'2027-01-11 12:00:00.000000');
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	token VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER, 
	CONSTRAINT links_one_token UNIQUE (token), 
	CONSTRAINT links_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,'ward','MXBOpLANlnBp7q7l2FI9LprLKsfl73HG','schedule',NULL);
INSERT INTO "links" VALUES(2,'ward','0GKlIAWKAm_3ZMIZCQPR51tCkL6zOUeC','review',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('ward','plan 2027-01-11');
INSERT INTO "marks" VALUES('ward','tidy 2027-01-11');
INSERT INTO "marks" VALUES('ward','file F00000009');
INSERT INTO "marks" VALUES('ward','file F00000023');
CREATE TABLE moves (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	version_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	imposed BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	chase_at DATETIME, 
	CONSTRAINT moves_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT moves_version_id FOREIGN KEY(version_id) REFERENCES versions (id), 
	CONSTRAINT moves_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE offers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	offered_by INTEGER NOT NULL, 
	trades JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT offers_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT offers_offered_by FOREIGN KEY(offered_by) REFERENCES people (id)
);
INSERT INTO "offers" VALUES(1,'ward','2027-01-11','Neuro',1,'{}','open');
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	recipient VARCHAR NOT NULL, 
	topic VARCHAR, 
	message JSON NOT NULL, 
	replaces_id INTEGER, 
	home_of INTEGER, 
	attachment VARCHAR, 
	state VARCHAR NOT NULL, 
	tried BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	error VARCHAR, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT outbox_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT outbox_home_of FOREIGN KEY(home_of) REFERENCES people (id)
);
INSERT INTO "outbox" VALUES(1,'ward','cecb716d2e5b44a98d2eb81069d6cb2c','hana@example.org','uploads 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*staff.csv would change this*\n\u2022 Fay Wong joins the staff.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "ApplyUpload/0", "text": {"type": "plain_text", "text": "Apply", "emoji": false}, "value": "{\"upload\":1}", "style": "primary"}, {"type": "button", "action_id": "DiscardUpload/1", "text": {"type": "plain_text", "text": "Discard", "emoji": false}, "value": "{\"upload\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824302.000012',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'ward','041f85390c4f41f8a3ed3755402a0351','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33515/review/0GKlIAWKAm_3ZMIZCQPR51tCkL6zOUeC/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824303.000014',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'ward','df8b98949f354621baba4874ff5a893e','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33515/review/0GKlIAWKAm_3ZMIZCQPR51tCkL6zOUeC/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824303.000015',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(4,'ward','48a75ee81b934df28ca673c81a7acc83','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*\nRejected by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}]}',2,NULL,NULL,'sent',1,'D00000001','1797824303.000014',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(5,'ward','6d6c642345944f9497f763ed5c86a4cb','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*\nRejected by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}]}',3,NULL,NULL,'sent',1,'D00000002','1797824303.000015',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(6,'ward','6213780ab9ef4f5e93df0e7967d73f0f','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(7,'ward','e378a9185a934397a2a09ba8d94680b1','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "I have asked the chiefs for your leave, Thu Jan 14.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "WithdrawRequest/0", "text": {"type": "plain_text", "text": "Withdraw", "emoji": false}, "value": "{\"request\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797824303.000026',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(8,'ward','6330ed4443e5426a9d869ca30d0f6e9f','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(9,'ward','9d78c66b7a094c2f9446a898109d6008','hana@example.org',NULL,'{"blocks": []}',NULL,1,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	slack_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	preferences JSON NOT NULL, 
	CONSTRAINT people_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "people" VALUES(1,'ward','Hana Ito','hana@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(2,'ward','Omar Reyes','omar@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(3,'ward','Dev Rao','dev@example.org','','deputy',1,'{}');
INSERT INTO "people" VALUES(4,'ward','Ana Ruiz','ana@example.org','','',1,'{}');
INSERT INTO "people" VALUES(5,'ward','Ben Ode','ben@example.org','','',1,'{}');
INSERT INTO "people" VALUES(6,'ward','Cara Lind','cara@example.org','','',1,'{}');
INSERT INTO "people" VALUES(7,'ward','Eli Fox','eli@example.org','','',1,'{}');
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'ward','2027-01-11','2027-01-15',1);
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	base_id INTEGER, 
	inputs VARCHAR NOT NULL, 
	ask JSON NOT NULL, 
	content BLOB NOT NULL, 
	summary JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	needed_by DATETIME NOT NULL, 
	chased INTEGER NOT NULL, 
	chased_at DATETIME NOT NULL, 
	CONSTRAINT proposals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT proposals_base_id FOREIGN KEY(base_id) REFERENCES versions (id)
);
INSERT INTO "proposals" VALUES(1,'ward','repair','2027-01-11','2027-01-15',1,'7360a86e999c89bd0d2082c5132517b5e641741d19ba80cca4fd116251b2fada','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C55CFB10AC32010C6F177B9F9029E9A0632766F5F2038084A70D080DAA194BE7B0D2DE56EFC7FF75BEE05ADFBDA6105ADF432299A88002196C0A7794CBEB5B4971C4B6FB06E9B42B81EE109383B3CE3E6733E002FDFBAC7471DB58C220E4940FA433B4A73A805D4021A0E8D804640CBA115D032E810726A2D86DF5FFCB0D774CEEEFD012CEF52C6','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ana Ruiz", "first": "2027-01-11", "last": "2027-01-11"}], "lost": [["2027-01-11", "Neuro", "Ana Ruiz"]], "changes": [{"day": "2027-01-11", "name": "Eli Fox", "before": [], "after": ["Neuro"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','rejected','Rejected by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
CREATE TABLE requests (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT requests_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT requests_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "requests" VALUES(1,'ward',5,'leave','2027-01-14','2027-01-14','','asked');
CREATE TABLE swaps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	asker_id INTEGER NOT NULL, 
	colleague_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	trade JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT swaps_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT swaps_asker_id FOREIGN KEY(asker_id) REFERENCES people (id), 
	CONSTRAINT swaps_colleague_id FOREIGN KEY(colleague_id) REFERENCES people (id)
);
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	filename VARCHAR NOT NULL, 
	content BLOB NOT NULL, 
	digest VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uploads_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "uploads" VALUES(1,'ward','staff.csv',X'4E616D652C456D61696C2C526F6C652C4D616D6D6F6772617068792C507265666572656E636520312C507265666572656E636520322C507265666572656E636520330A48616E612049746F2C68616E61406578616D706C652E6F72672C63686965662C302C2C2C0A4F6D61722052657965732C6F6D6172406578616D706C652E6F72672C63686965662C302C2C2C0A4465762052616F2C646576406578616D706C652E6F72672C6465707574792C302C2C2C0A416E61205275697A2C616E61406578616D706C652E6F72672C2C312C4E6575726F2C4D616D6D6F2C0A42656E204F64652C62656E406578616D706C652E6F72672C2C302C426F64792C2C0A43617261204C696E642C63617261406578616D706C652E6F72672C2C312C4D616D6D6F2C2C0A456C6920466F782C656C69406578616D706C652E6F72672C2C302C2C4E6575726F2C426F64790A46617920576F6E672C666179406578616D706C652E6F72672C2C312C2C2C0A','094705a32b81a9bfbde01eb951ebd4abad0e40641d33889ce4fcdcacbce4bb95','2027-01-11 12:00:00.000000');
CREATE TABLE versions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	proposal_id INTEGER, 
	published_at DATETIME NOT NULL, 
	CONSTRAINT versions_one_proposal_id UNIQUE (proposal_id), 
	CONSTRAINT versions_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "versions" VALUES(1,'ward','2027-01-11','2027-01-15',1,X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02',NULL,'2027-01-11 12:00:00.000000');
CREATE INDEX audit_by_department ON audit (department);
CREATE INDEX closures_by_department_last ON closures (department, last);
CREATE INDEX people_by_department ON people (department);
CREATE INDEX people_by_email ON people (email);
CREATE INDEX people_by_slack_id ON people (slack_id);
CREATE UNIQUE INDEX versions_by_department_start_number ON versions (department, start, number);
CREATE INDEX absences_by_department_last ON absences (department, last);
CREATE INDEX links_by_department_kind_person_id ON links (department, kind, person_id);
CREATE INDEX moves_by_department_last ON moves (department, last);
CREATE INDEX offers_by_department_state ON offers (department, state);
CREATE INDEX outbox_by_department_topic ON outbox (department, topic);
CREATE INDEX outbox_by_state ON outbox (state);
CREATE UNIQUE INDEX periods_by_department_end ON periods (department, "end");
CREATE INDEX proposals_by_department_state ON proposals (department, state);
CREATE INDEX requests_by_department_last ON requests (department, last);
CREATE INDEX swaps_by_department_state ON swaps (department, state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('people',7);
INSERT INTO "sqlite_sequence" VALUES('links',2);
INSERT INTO "sqlite_sequence" VALUES('versions',1);
INSERT INTO "sqlite_sequence" VALUES('periods',1);
INSERT INTO "sqlite_sequence" VALUES('audit',6);
INSERT INTO "sqlite_sequence" VALUES('jobs',11);
INSERT INTO "sqlite_sequence" VALUES('uploads',1);
INSERT INTO "sqlite_sequence" VALUES('outbox',9);
INSERT INTO "sqlite_sequence" VALUES('absences',2);
INSERT INTO "sqlite_sequence" VALUES('proposals',1);
INSERT INTO "sqlite_sequence" VALUES('offers',1);
INSERT INTO "sqlite_sequence" VALUES('requests',1);
COMMIT;
